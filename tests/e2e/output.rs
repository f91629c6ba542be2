//! Where `prove` puts its certificate, and what is left when that goes wrong.

use std::time::Duration;

use crate::support::prove;
use crate::support::run::Folder;

const EARLIER: &[u8] = b"an earlier file";

#[test]
fn each_name_for_standard_output_gets_the_certificate_alone() {
    let folder = Folder::new();
    for name in ["/dev/stdout", "/dev/fd/1"] {
        let run = folder.run(&format!("tdcert prove 3 -o {name} | tdcert-verify -"));
        assert_eq!((run.code, run.last_line()), (0, "s VERIFIED TD(3) = 2"));
    }
}

#[test]
fn another_command_leaves_an_interrupted_proof_alone() {
    let (folder, work) = (Folder::new(), b"\x89TDP and hours of work");
    folder.write("c.partial", work);
    folder
        .run("tdcert diametral 4 -o c")
        .failed(2, "c.partial holds an unfinished");
    assert_eq!(folder.read("c.partial"), work);

    folder.write("c.partial", &[0; 9000]);
    let run = folder.run("tdcert diametral 4 -o c && tdcert-verify c");
    assert_eq!(run.last_line(), "s VERIFIED diametral(4) = 1");
}

#[test]
fn a_pipe_gets_the_bytes_of_a_file() {
    let folder = Folder::new();
    let run = folder.run("tdcert prove 9 -o - | tee c | tdcert-verify -");
    assert_eq!((run.code, run.last_line()), (0, "s VERIFIED TD(9) = 5"));
    assert!(run.stderr.ends_with("s VERIFIED TD(9) = 5\n"));
    assert_eq!(folder.read("c"), prove(9));
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let folder = Folder::new();
    folder.write("c", &prove(5));
    for line in [
        "tdcert prove 9 -o -",
        "tdcert prove 9",
        "tdcert inspect c",
        "tdcert-verify c",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(line).stdout(writer).output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{line}: {output:?}"
        );
    }
}

#[test]
fn a_full_disk_leaves_the_earlier_file_whole() {
    let folder = Folder::new();
    folder.write("c", EARLIER);
    // With the signal ignored, a write past this limit fails as it does on a full disk.
    folder
        .run("trap '' XFSZ; ulimit -f 2; tdcert prove 9 -o c")
        .failed(2, "cannot write c: ");
    assert_eq!(folder.read("c"), EARLIER);
    assert_eq!(folder.names(), ["c", "c.partial"]);
    folder
        .run("tdcert prove 9 -o - > /dev/full")
        .failed(2, "No space left");
}

#[test]
fn a_kill_leaves_the_earlier_file_whole_and_the_lock_free() {
    let folder = Folder::new();
    folder.write("c", EARLIER);
    let mut child = folder
        .command("exec tdcert prove 16 -o c --backend reference --threads 1")
        .spawn()
        .unwrap();
    let is_under_way = || {
        folder
            .path("c.partial")
            .metadata()
            .is_ok_and(|found| found.len() > 500)
    };
    while !is_under_way() {
        assert!(child.try_wait().unwrap().is_none(), "prove ended early");
        std::thread::sleep(Duration::from_millis(5));
    }
    let second = folder.run("tdcert prove 3 -o c");
    child.kill().unwrap();
    child.wait().unwrap();
    second.failed(2, "another run is writing it");
    assert_eq!(folder.read("c"), EARLIER);

    assert_eq!(folder.run("tdcert prove 16 -o c").code, 0);
    assert!(folder.read("c") == prove(16));
    assert_eq!(folder.names(), ["c"]);
}

#[test]
fn a_false_bound_leaves_the_earlier_file_whole() {
    let folder = Folder::new();
    folder.write("c", EARLIER);
    assert_eq!(folder.run("tdcert prove 9 --at-most 4 -o c").code, 1);
    assert_eq!(folder.read("c"), EARLIER);
}

#[test]
fn links_and_named_pipes_are_written_through_and_not_replaced() {
    let folder = Folder::new();
    folder.write("real", EARLIER);
    assert_eq!(
        folder
            .run("ln -s real link && tdcert prove 4 -o link && test -L link")
            .code,
        0
    );
    assert_eq!(folder.read("real"), prove(4));
    assert_eq!(
        folder
            .run("mkfifo pipe; cat pipe > copy & tdcert prove 4 -o pipe && wait && test -p pipe")
            .code,
        0
    );
    assert_eq!(folder.read("copy"), prove(4));
}

#[test]
fn an_unusable_name_is_refused_before_any_work() {
    let folder = Folder::new();
    folder.write("precious", EARLIER);
    folder
        .run("tdcert prove 31 -o missing/c")
        .failed(2, "cannot write missing/c");
    folder.run("tdcert prove 31 -o .").failed(2, "directory");
    folder.run("tdcert prove 31 -o ''").failed(2, "--output");
    folder
        .run("ln -s precious c.partial; tdcert prove 31 -o c")
        .failed(2, "c.partial is in the way");
    assert_eq!(folder.read("precious"), EARLIER);
}

#[test]
fn an_input_with_the_name_of_a_partial_file_is_left_alone() {
    let folder = Folder::new();
    folder.write("x.partial", &prove(8));
    folder.write("in.partial", b"3 2 1\n");
    folder.write("in.2.partial", EARLIER);
    let line = "tdcert prove 9 --reuse x.partial -o x";
    folder
        .run(&crate::resume::with_room(4, line))
        .failed(2, "kept in x.2.partial");
    folder.run(line).failed(0, "resuming");
    assert_eq!(
        folder
            .run("tdcert sort -f in.partial -o in && tdcert-verify in")
            .code,
        0
    );
    assert!(folder.read("x") == prove(9) && folder.read("x.partial") == prove(8));
    assert_eq!(folder.read("in.partial"), b"3 2 1\n");
    assert_eq!(
        folder.names(),
        ["in", "in.2.partial", "in.partial", "x", "x.partial"]
    );
}

#[test]
fn a_replaced_file_keeps_its_mode_and_a_read_only_one_stays() {
    for line in [
        "tdcert prove 3 -o c",
        "tdcert sort 2 1 -o c",
        "tdcert draw 2 1 -o c",
    ] {
        let folder = Folder::new();
        folder.write("c", EARLIER);
        folder
            .run(&format!("chmod 444 c; {line}"))
            .failed(2, "cannot write c");
        assert_eq!(
            (folder.read("c"), folder.names().len()),
            (EARLIER.into(), 1)
        );
        let run = folder.run(&format!("chmod 600 c; {line} >/dev/null && stat -c %a c"));
        assert_eq!(run.last_line(), "600");
        assert_ne!(folder.read("c"), EARLIER);
    }
}

#[test]
fn a_dangling_link_gets_its_target_written() {
    let folder = Folder::new();
    let links = "mkdir d; ln -s d/second first; ln -s ../real d/second";
    let run = folder.run(&format!(
        "{links}; tdcert prove 4 -o first && test -L first -a -L d/second"
    ));
    assert_eq!((run.code, folder.read("real")), (0, prove(4)));
    folder
        .run("ln -s a b; ln -s b a; tdcert prove 4 -o a")
        .failed(2, "circle");
}

#[test]
fn a_signal_removes_what_cannot_be_resumed() {
    let folder = Folder::new();
    folder.write("c", EARLIER);
    // The command waits for more lines, with its file half written.
    let ended = folder.interrupt("tdcert sort -o c", "TERM", "c.partial", 1);
    assert!(ended.is_some());
    assert_eq!(
        (folder.read("c"), folder.names().len()),
        (EARLIER.into(), 1)
    );
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = Folder::new();
    let wait = "until test -s c.partial; do sleep 0.01; done";
    let line = format!(
        "mkfifo in; trap '' HUP; tdcert sort -o c <in & exec 3>in; {wait}; kill -HUP $!; echo 2 1 >&3; exec 3>&-; wait $!"
    );
    assert_eq!(folder.run(&line).code, 0);
    assert_eq!(folder.names(), ["c", "in"]);
}

#[test]
fn a_proof_that_no_file_can_hold_is_refused_with_its_estimate() {
    let folder = Folder::new();
    folder
        .run("tdcert prove 30")
        .failed(1, "more than a certificate can hold");
    assert!(folder.names().is_empty());
}

#[test]
fn a_certificate_that_is_cut_short_while_it_is_mapped_gives_an_error() {
    let folder = Folder::new();
    folder.write("earlier", &prove(11));
    // The command maps the file, and then waits for a reader of its output.
    let start = "mkfifo pipe; tdcert prove 12 --reuse earlier -o pipe &";
    let wait = "until grep -q earlier /proc/$!/maps; do sleep 0.01; done";
    let run = folder.run(&format!(
        "{start} {wait}; : >earlier; exec 3<>pipe; wait $!"
    ));
    run.failed(2, "cut short");
}
