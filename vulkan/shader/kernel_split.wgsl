// The kernel that splits an open case. It follows `FixedSize` in the generator: it tries some candidates,
// makes and searches their children, and keeps the first with the least cost.
//
// After the pattern, a question has a word with the number of candidates to try, the length of the trail and
// its greatest length, a word with the two numbers of lateness, and the trail. The answer has the split's
// second byte and then each child: a leaf, a repeat, or `OPEN` and two bytes of weight.

const OPEN: u32 = 0xff;
// The places in the kernel's table: the cost of a node, the weight of a child whose parent lacks one point,
// and the model.
const NODE_COST: u32 = 0;
const WHOLE_WEIGHT: u32 = 1;
const MODEL: u32 = 2;

// The scratch has room for two answers: the best so far, and that of the candidate on trial.
const HALF: u32 = 48;
const SCRATCH: u32 = 2 * HALF;

struct State {
    cost: vec2u,
    least: vec2u,
    // The candidate on trial. The links of its path come above 127 less its word, gap and side, so keys fall.
    key: u32,
    tried: u32,
    // Its children, the number of the next, and whether any has stayed open.
    count: u32,
    number: u32,
    has_open: u32,
    // Where its answer starts in the scratch, and the bytes of that answer and of the best.
    half: u32,
    length: u32,
    best_length: u32,
}

struct Split {
    word: u32,
    gap: u32,
    side: u32,
}

fn split_of(key: u32) -> Split {
    let index = ~key & 127;
    return Split(index >> 6, (index >> 1) & 31, index & 1);
}

fn put(byte: u32) {
    let at = state.half + state.length / 4;
    let shift = 8 * (state.length % 4);
    is_given_up = is_given_up || state.length == 4 * HALF;
    if !is_given_up {
        records[task].scratch[at] = (records[task].scratch[at] & ((1u << shift) - 1)) | (byte << shift);
        state.length++;
    }
}

fn path_length(end: Split) -> u32 {
    var at = end;
    var links = 0u;
    loop {
        let partner = partners[32 * at.word + select(at.gap, after(at.gap, points), at.side == 1)];
        at = Split(1 - at.word, select(partner, before(partner, points), at.side == 1), 1 - at.side);
        steps++;
        if is_wild(at.word, at.gap) {
            break;
        }
        links++;
    }
    return links;
}

// The greatest key of the parent that is below the last, or 0 if there is none.
fn next_key() -> u32 {
    var best = 0u;
    var rest = wildcards;
    while any(rest != vec2u()) {
        let word = u32(rest.x == 0);
        let gap = firstTrailingBit(of_word(rest, word));
        rest &= ~in_word(1u << gap, word);
        for (var side = 0u; side < 2; side++) {
            let key = ((path_length(Split(word, gap, side)) + 1) << 7) | (127 - (64 * word + 2 * gap + side));
            best = max(best, select(0, key, key < state.key));
        }
    }
    return best;
}

// Lays out the next child of the candidate, and gives its turn for the trail.
fn lay_out_child() -> u32 {
    let split = split_of(state.key);
    let parent = vec2u(question_word(16), question_word(17));
    // Number 0 is the empty run. Number h puts the new point in the other word's h-th wildcard.
    let number = state.number + u32(countOneBits(of_word(parent, split.word)) == 1);
    var later = of_word(parent, 1 - split.word);
    for (var passed = 1u; passed < number; passed++) {
        later &= later - 1;
    }
    let home = firstTrailingBit(later);
    let gaps = in_word(split.gap, split.word) | in_word(home, 1 - split.word);
    lay_out(number > 0, gaps);
    if number == 0 {
        wildcards ^= in_word(1u << split.gap, split.word);
    } else {
        let around = in_word(2 - split.side, split.word) | in_word(3, 1 - split.word);
        let above = ((parent >> gaps) >> vec2u(1)) << vec2u(2);
        wildcards = (parent & ((vec2u(1) << gaps) - 1)) | ((around | above) << gaps);
        wildcards = select(wildcards, vec2u(), points > input.size);
    }
    steps += number;

    let own = 32 * split.word;
    let ends = vec2u(labels[own + split.gap], labels[own + after(split.gap + u32(number > 0), points)]);
    let named = select(ends, ends.yx, split.side == 1);
    let between = vec2u(labels[32 - own + home], labels[32 - own + after(home + 1, points) % 32]);
    return split.word | (split.side << 1) | (named.x << 2) | (named.y << 7)
        | (u32(number > 0) << 12) | (between.x << 13) | (between.y << 18);
}

// Adds the child whose search has ended to the candidate's answer and cost.
fn judge_child() {
    let turn = lay_out_child();
    if search.mark == CLOSED {
        spell_witness();
        return;
    }
    let length = question_byte(4 * PATTERN_WORDS + 1);
    let room = question_byte(4 * PATTERN_WORDS + 2);
    var lateness = vec2u(question_byte(4 * PATTERN_WORDS + 4), question_byte(4 * PATTERN_WORDS + 5));
    trail_length = min(length + 1, room);
    lateness += in_word(select(0, 8 * state.number / state.count, length < room), 2 * length / TRAIL);
    for (var index = 0u; index < trail_length; index++) {
        trail[index] = select(turn, question_word(PATTERN_WORDS + 2 + index), index < length);
    }
    let repeat = repeat_byte();
    var bytes = 0xc3 | (repeat << 8);
    if repeat == NO_REPEAT {
        var weight = input.words[WHOLE_WEIGHT];
        if question_word(18) < input.size {
            weight = weight_of_laid_out(lateness);
        }
        let factor = 16 + weight % 16;
        let shift = weight / 16;
        let carried = (factor >> 1) >> (31 - shift % 32);
        let cost = select(vec2u(factor << (shift % 32), carried), vec2u(0, factor << (shift % 32)), shift >= 32);
        state.cost += cost + vec2u(0, u32(state.cost.x + cost.x < cost.x));
        state.has_open = 1;
        bytes = OPEN | (weight << 8);
    }
    for (var byte = 0u; byte < 2 + u32(repeat == NO_REPEAT); byte++) {
        put((bytes >> (8 * byte)) & 255);
    }
}

// Puts the next candidate on trial, if there is one.
fn start_candidate() -> bool {
    lay_out(false, vec2u());
    state.key = next_key();
    let split = split_of(state.key);
    let wild = countOneBits(wildcards);
    state.count = of_word(wild, 1 - split.word) + u32(of_word(wild, split.word) > 1);
    state.cost = vec2u(input.words[NODE_COST] * state.count, 0);
    state.tried++;
    state.number = 0;
    state.has_open = 0;
    state.length = 0;
    let position = select(split.gap, after(split.gap, points), split.side == 1);
    put((split.word << 6) | (split.side << 5) | labels[32 * split.word + position % 32]);
    return state.key != 0;
}

// Does what is due between two searches, and tells whether the task is done.
fn attend() -> bool {
    if state.tried == 0 {
        state.key = 0xffffffffu;
        state.least = vec2u(0xffffffffu);
    }
    if search.mark != IDLE {
        judge_child();
        search.mark = IDLE;
        state.number++;
    }
    let may_win = state.tried > 0 && is_below(state.cost, state.least);
    if !may_win || state.number == state.count {
        if may_win {
            state.least = state.cost;
            state.best_length = state.length;
            state.half = HALF - state.half;
        }
        let is_enough = (may_win && state.has_open == 0) || state.tried == question_byte(4 * PATTERN_WORDS);
        if is_enough || !start_candidate() {
            for (var byte = 0u; byte < state.best_length; byte++) {
                emit((records[task].scratch[HALF - state.half + byte / 4] >> (8 * (byte % 4))) & 255);
            }
            steps += state.best_length;
            return true;
        }
    }
    if is_below(state.cost, state.least) {
        lay_out_child();
        search_laid_out();
    }
    return false;
}
