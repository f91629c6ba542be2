// One pass over the tasks that are not finished.
//
// Each lane takes one task and advances it by a bounded number of steps. A task is a run of witness
// searches, and a kernel is one kind of task: it defines `State`, `SCRATCH`, `attend`, `put` and `label_of`.
// A paused task is saved and joins the queue of the next pass, so that pass has no idle lane at its start.
// The pass also writes the size of the next dispatch, so the host can submit many passes at once.

const LANES: u32 = 64;
// The most passes in a submission.
const PASSES: u32 = 24;
// The lanes try this many moves together, before those whose searches have ended do their other work.
const ROUND_MOVES: u32 = 12;

// The marks of a task. 0 is none.
const DONE: u32 = 1;
const GIVEN_UP: u32 = 2;
const PAUSED: u32 = 3;

// An answer's bytes lie in blocks of this many words, each of which starts with the place of the next.
const BLOCK: u32 = 8;

struct Parameters {
    // The number of this pass in its submission.
    number: u32,
    // Its most steps for each task. Loops must stay short: drivers end long ones, some silently.
    steps: u32,
    // 1 if the tasks start in this pass.
    first: u32,
    // The next pass runs only if more tasks than this are paused.
    stragglers: u32,
    // The length of each queue.
    tasks: u32,
    // Where the questions start in `input.words`, and the words of each.
    questions: u32,
    question_words: u32,
    // The length of `output`.
    room: u32,
}

struct Input {
    // Bit a - 1 of entry k is set if k moves that leave a adjacencies meet the goal, or may cite its list.
    closing: array<u32, MAX_MOVES + 1>,
    citing: array<u32, MAX_MOVES + 1>,
    // The numbers of moves at which a search counts the patterns that it reaches.
    counted: array<u32, 4>,
    size: u32,
    // A pattern of this many points gets no single move.
    doubles_from: u32,
    // Where the hash table of the list's shadow starts in `words`, and its length less 1.
    shadow: u32,
    shadow_mask: u32,
    // The kernel's own table, the shadow, and the questions.
    words: array<u32>,
}

struct Tally {
    // The size of the pass's dispatch.
    workgroups: atomic<u32>,
    height: u32,
    depth: u32,
    // The tasks in its queue.
    tasks: atomic<u32>,
    // The steps that they took, and the sum over workgroups of the most that one lane took.
    steps: atomic<u32>,
    longest: atomic<u32>,
}

struct Control {
    tallies: array<Tally, PASSES + 1>,
    // The words of `output` that are given out.
    used: atomic<u32>,
    // Two queues of tasks. Passes read one and write the other in turn.
    queues: array<u32>,
}

struct Answer {
    searches: u32,
    // The place of its first block, and its bytes so far.
    first: u32,
    length: u32,
    // The word that is being filled, and the place for it.
    word: u32,
    place: u32,
}

struct Record {
    search: Search,
    stack: array<u32, MAX_MOVES>,
    answer: Answer,
    state: State,
    scratch: array<u32, SCRATCH>,
}

var<immediate> parameters: Parameters;
@group(0) @binding(0) var<storage, read> input: Input;
// For each task its mark and the first three fields of its answer, and then the blocks.
@group(0) @binding(1) var<storage, read_write> output: array<u32>;
@group(0) @binding(2) var<storage, read_write> records: array<Record>;
@group(0) @binding(3) var<storage, read_write> control: Control;

// The lane's task, and the steps that it has taken in this pass. A step is about one turn of a loop.
var<private> task: u32;
var<private> steps: u32;
var<private> search: Search;
var<private> stack: array<u32, MAX_MOVES>;
var<private> answer: Answer;
var<private> state: State;
// Set if the task is left to the host, as when its bytes find no room.
var<private> is_given_up: bool;

var<workgroup> group_steps: atomic<u32>;
var<workgroup> group_longest: atomic<u32>;

fn question_word(index: u32) -> u32 {
    return input.words[parameters.questions + task * parameters.question_words + index];
}

fn question_byte(index: u32) -> u32 {
    return (question_word(index / 4) >> (8 * (index % 4))) & 255;
}

// Adds a byte to the answer.
fn emit(byte: u32) {
    if answer.length % 4 == 0 && !is_given_up {
        answer.word = 0;
        answer.place++;
        if answer.length % (4 * (BLOCK - 1)) == 0 {
            start_block();
        }
    }
    answer.word |= byte << (8 * (answer.length % 4));
    answer.length++;
    if !is_given_up {
        output[answer.place] = answer.word;
    }
}

fn start_block() {
    let block = atomicAdd(&control.used, BLOCK);
    is_given_up = block + BLOCK > parameters.room;
    if answer.length == 0 {
        answer.first = block;
    } else {
        output[answer.place - BLOCK] = block;
    }
    answer.place = block + 1;
}

fn pause() {
    records[task].search = search;
    records[task].stack = stack;
    records[task].answer = answer;
    records[task].state = state;
    let next = parameters.number + 1;
    let place = atomicAdd(&control.tallies[next].tasks, 1);
    control.queues[(next & 1) * parameters.tasks + place] = task;
    if place >= parameters.stragglers && (place == parameters.stragglers || place % LANES == 0) {
        atomicMax(&control.tallies[next].workgroups, place / LANES + 1);
    }
}

// Advances the task at this place in the queue.
fn run(place: u32) {
    task = place;
    if parameters.first == 0 {
        task = control.queues[(parameters.number & 1) * parameters.tasks + place];
        search = records[task].search;
        stack = records[task].stack;
        answer = records[task].answer;
        state = records[task].state;
    }

    var is_done = false;
    while !is_done && !is_given_up && steps < parameters.steps {
        steps++;
        if search.mark == CITING {
            test_against_list();
        }
        if search.mark != CITING && search.mark != RUNNING {
            is_done = attend();
        }
        for (var round = 0u; round < ROUND_MOVES && search.mark == RUNNING; round++) {
            advance();
        }
    }

    let mark = select(select(PAUSED, DONE, is_done), GIVEN_UP, is_given_up);
    if mark == PAUSED {
        pause();
    }
    output[4 * task] = mark;
    output[4 * task + 1] = answer.searches;
    output[4 * task + 2] = answer.first;
    output[4 * task + 3] = answer.length;
}

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
    if id.x < atomicLoad(&control.tallies[parameters.number].tasks) {
        run(id.x);
        atomicAdd(&group_steps, steps);
        atomicMax(&group_longest, steps);
    }
    workgroupBarrier();
    if lane == 0 {
        atomicAdd(&control.tallies[parameters.number].steps, atomicLoad(&group_steps));
        atomicAdd(&control.tallies[parameters.number].longest, atomicLoad(&group_longest));
    }
}
