// One pass over the searches that are not finished.
//
// Each lane takes one search, advances it by a bounded number of steps, and marks it. A paused search
// is saved and joins the queue of the next pass, so that pass has no idle lane at its start. The
// pass also writes the size of the next dispatch, so the host can submit many passes at once.

const LANES: u32 = 64;
// The most passes in a submission.
const PASSES: u32 = 24;

struct Parameters {
    // The number of this pass in its submission.
    number: u32,
    // Its most steps for each search. Loops must stay short: drivers end long ones, some silently.
    steps: u32,
    // 1 if the searches start in this pass.
    first: u32,
    // The next pass runs only if more searches than this are paused.
    stragglers: u32,
    // The length of each queue.
    capacity: u32,
}

struct Tally {
    // The size of the pass's dispatch.
    workgroups: atomic<u32>,
    height: u32,
    depth: u32,
    // The searches in its queue.
    searches: atomic<u32>,
    // The steps that they took, and the sum over workgroups of the most that one lane took.
    steps: atomic<u32>,
    longest: atomic<u32>,
}

struct Control {
    tallies: array<Tally, PASSES + 1>,
    // Bit a - 1 of entry k is set if k moves that leave a adjacencies meet the goal.
    closing: array<u32, MAX_MOVES + 1>,
    most_moves: u32,
    // Two queues of items. Passes read one and write the other in turn.
    queues: array<u32>,
}

struct Record {
    search: Search,
    stack: array<u32, MAX_MOVES>,
}

var<immediate> parameters: Parameters;
@group(0) @binding(0) var<storage, read> questions: array<Question>;
@group(0) @binding(1) var<storage, read_write> answers: array<vec4u>;
@group(0) @binding(2) var<storage, read_write> records: array<Record>;
@group(0) @binding(3) var<storage, read_write> control: Control;

var<workgroup> group_steps: atomic<u32>;
var<workgroup> group_longest: atomic<u32>;

// An answer starts with the mark (2 bits), the number of moves (5), the index of the single move (5),
// its t (5) and whether its cut is late (1). Each move then takes 6 bits, u and its word, and the top
// two bits of each of the four words stay unused.
fn witness(search: Search, item: u32) -> vec4u {
    var answer = vec4u(CLOSED | (search.depth << 2) | (search.single << 7), 0, 0, 0);
    for (var index = 0u; index < search.depth; index++) {
        let step = records[item].stack[index];
        if index == search.single {
            answer.x |= (((step >> 10) & 31) << 12) | (step & LATE);
        }
        let field = ((step & 31) | ((kind_of(step) & 1) << 5)) << (6 * ((index + 3) % 5));
        answer |= select(vec4u(), vec4u(field), vec4u(0, 1, 2, 3) == vec4u((index + 3) / 5));
    }
    return answer;
}

fn pause(search: Search, item: u32) {
    records[item].search = search;
    let next = parameters.number + 1;
    let place = atomicAdd(&control.tallies[next].searches, 1);
    control.queues[(next & 1) * parameters.capacity + place] = item;
    if place >= parameters.stragglers && (place == parameters.stragglers || place % LANES == 0) {
        atomicMax(&control.tallies[next].workgroups, place / LANES + 1);
    }
}

// Advances the search at this place in the queue, and gives the number of its steps.
fn run(place: u32) -> u32 {
    var item = place;
    var search: Search;
    var mark = PAUSED;
    if parameters.first == 1 {
        search = started(questions[item]);
        mark = select(PAUSED, CLOSED, meets_goal(0, search.adjacent));
    } else {
        item = control.queues[(parameters.number & 1) * parameters.capacity + place];
        search = records[item].search;
    }

    var steps = 0u;
    while mark == PAUSED && steps < parameters.steps {
        mark = advance(&search, item);
        steps++;
    }

    var answer = vec4u(mark, 0, 0, 0);
    if mark == CLOSED {
        answer = witness(search, item);
    } else if mark == PAUSED {
        pause(search, item);
    }
    answers[item] = answer;
    return steps;
}

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
    if id.x < atomicLoad(&control.tallies[parameters.number].searches) {
        let steps = run(id.x);
        atomicAdd(&group_steps, steps);
        atomicMax(&group_longest, steps);
    }
    workgroupBarrier();
    if lane == 0 {
        atomicAdd(&control.tallies[parameters.number].steps, atomicLoad(&group_steps));
        atomicAdd(&control.tallies[parameters.number].longest, atomicLoad(&group_longest));
    }
}
