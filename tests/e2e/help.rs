//! Help, completions and colour.

use crate::support::run::Folder;

/// Each command, from `tdcert` itself down, with its help.
fn commands(folder: &Folder, command: &str) -> Vec<(String, String)> {
    let help = folder.run(&format!("{command} --help")).stdout;
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let mut all: Vec<_> = names
        .filter(|&name| name != "help")
        .flat_map(|name| commands(folder, &format!("{command} {name}")))
        .collect();
    all.push((command.into(), help));
    all
}

#[test]
fn every_command_has_examples_that_use_its_own_options() {
    let folder = Folder::new();
    let mut all = commands(&folder, "tdcert");
    assert!(all.iter().any(|(name, _)| name == "tdcert export lean"));
    all.extend(commands(&folder, "tdcert-verify"));
    for (command, help) in all {
        let (options, examples) = help.split_once("\nExamples:\n").expect(&command);
        let uses: Vec<_> = examples
            .lines()
            .filter_map(|line| line.split_once(&command))
            .collect();
        assert!(!uses.is_empty(), "{command}");
        for (_, arguments) in uses.iter().filter(|_| !options.contains("\nCommands:")) {
            let words = arguments.split(' ').take_while(|&word| word != "|");
            for option in words.filter(|word| word.starts_with("--")) {
                assert!(options.contains(option), "{command} {option}");
            }
        }
    }
}

#[test]
fn completions_are_written_for_each_shell_and_work_in_bash() {
    let folder = Folder::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = folder.run(&format!("tdcert completions {shell}"));
        assert!(
            run.code == 0 && run.stdout.contains("time-limit"),
            "{shell}"
        );
    }
    let run = folder.run(
        "source <(tdcert completions bash); COMP_WORDS=(tdcert sort --ti); COMP_CWORD=2; \
         _tdcert tdcert --ti sort; echo $COMPREPLY",
    );
    assert_eq!(run.stdout, "--time-limit\n");
    let closed = folder.run("tdcert completions bash | true");
    assert_eq!((closed.code, &*closed.stderr), (0, ""));
}

#[test]
fn no_color_wins_over_a_request_for_colour() {
    let folder = Folder::new();
    for arguments in ["sort 321", "--help", "sort --wrong"] {
        let has_colour = |settings: &str| {
            let line =
                format!("env -u NO_COLOR -u CLICOLOR_FORCE {settings} tdcert {arguments} 2>&1");
            folder.run(&line).stdout.contains('\x1b')
        };
        assert!(has_colour("CLICOLOR_FORCE=1"), "{arguments}");
        assert!(
            !has_colour("CLICOLOR_FORCE=1 NO_COLOR=1") && !has_colour(""),
            "{arguments}"
        );
    }
}
