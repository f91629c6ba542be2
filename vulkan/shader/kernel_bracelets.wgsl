// The kernel that lists the twisted bracelets whose least words start with a prefix, and searches each.
//
// It walks the standardized words in ascending order, as `Generator` does in the generator, and drops a
// prefix if its target arcs close a cycle too early or some reading of it is smaller. A question has a byte
// with the prefix's length, and then its symbols. The answer is the witnesses, one after another. A case with
// no witness leaves the whole task to the host.

const SCRATCH: u32 = 1;
const MOST_SYMBOLS: u32 = 17;
// The lanes take this many turns of the walk together, before those with a case search it.
const ROUND_TURNS: u32 = 8;

// The kernel's table starts with these sets of symbols. Four words for each symbol follow: a `Symbol`, and
// the sets that it unlocks, of its colour, and of the symbol one rank below.
const FIRST_UNLOCKED: u32 = 0;
const FIRST_DESCENDING: u32 = 1;
const RANK_TWO: u32 = 2;
const SYMBOLS: u32 = 3;

// In the table, each field has five bits, and the last two have three.
struct Symbol {
    omega: u32,
    rank: u32,
    length: u32,
    first_alike: u32,
    colour: u32,
    // The first colour with the same part.
    part: u32,
}

// What a prefix leaves for the rest of the word.
struct Prefix {
    // The symbols that may come next and are not tried yet.
    choices: u32,
    unlocked: u32,
    descending: u32,
    // The positions from which the readings, forwards and backwards, tie with the word so far.
    forwards: u32,
    backwards: u32,
}

struct State {
    length: u32,
    used: u32,
    // The symbol at each position, and the position of each used symbol.
    word: array<u32, MOST_SYMBOLS>,
    position: array<u32, MOST_SYMBOLS>,
    prefixes: array<Prefix, MOST_SYMBOLS>,
    has_started: u32,
}

fn put(byte: u32) {
    emit(byte);
}

fn label_of(name: u32) -> u32 {
    return name;
}

fn symbol_at(position: u32) -> Symbol {
    let bits = input.words[SYMBOLS + 4 * state.word[position]];
    return Symbol(bits & 31, (bits >> 5) & 31, (bits >> 10) & 31, (bits >> 15) & 31, (bits >> 20) & 7, bits >> 23);
}

// A byte for each of eight colours.
fn of_colour(bytes: vec2u, colour: u32) -> u32 {
    return (select(bytes.x, bytes.y, colour >= 4) >> (8 * (colour % 4))) & 255;
}

fn at_colour(byte: u32, colour: u32) -> vec2u {
    return select(vec2u(byte, 0), vec2u(0, byte), colour >= 4) << vec2u(8 * (colour % 4));
}

// The sign of the standardized reading of so many letters from `start`, against the word itself.
fn compare(start: u32, is_backwards: bool, letters: u32) -> i32 {
    // For each colour met: its first rank in this reading, and the symbol which that becomes.
    var met = 0u;
    var origins = vec2u();
    var images = vec2u();
    var given = vec2u();
    var position = start;
    var order = 0;
    for (var index = 0u; index < letters && order == 0; index++) {
        let symbol = symbol_at(position);
        if ((met >> symbol.colour) & 1) == 0 {
            met |= 1u << symbol.colour;
            origins += at_colour(symbol.rank, symbol.colour);
            images += at_colour(symbol.first_alike + of_colour(given, symbol.part), symbol.colour);
            given += at_colour(symbol.length, symbol.part);
        }
        let ranks = vec2u(of_colour(origins, symbol.colour), symbol.rank);
        let ends = select(ranks, ranks.yx, is_backwards);
        order = i32(of_colour(images, symbol.colour) + rise(ends.x, ends.y, symbol.length)) - i32(state.word[index]);
        position = select(after(position, input.size + 1), before(position, input.size + 1), is_backwards);
        steps++;
    }
    return order;
}

// Follows the target arcs from the last point whose successor is placed, as far as they are known, and tells
// whether they close a cycle too early. For a whole word, `positions` gets each point's place in the target.
fn closes_early(last: u32, used: u32, positions: ptr<function, Rows>) -> bool {
    let points = input.size + 1;
    let start = select(before(last, points), 0, last == input.size);
    var at = start;
    var arcs = 0u;
    loop {
        *positions = filled(*positions, vec3u(1u << at), vec3u(arcs));
        let next = after(at, points);
        let image = symbol_at(next).omega;
        if next > last || ((used >> image) & 1) == 0 {
            return false;
        }
        at = state.position[image];
        arcs++;
        steps++;
        if at == start {
            break;
        }
    }
    return arcs < points;
}

// Starts on the prefix of this length.
fn enter(length: u32, unlocked: u32, descending: u32, tied: vec2u) {
    var choices = unlocked & ~(descending & input.words[RANK_TWO]);
    if length < question_byte(0) {
        choices &= 1u << question_byte(1 + length);
    }
    state.length = length;
    state.prefixes[length] = Prefix(choices, unlocked, descending, tied.x, tied.y);
}

// Tries the next symbol after the prefix, and tells whether that makes a least word that is realizable.
fn extend(positions: ptr<function, Rows>) -> bool {
    let last = state.length;
    let prefix = state.prefixes[last];
    let symbol = firstTrailingBit(prefix.choices);
    let used = state.used | (1u << symbol);
    state.prefixes[last].choices &= prefix.choices - 1;
    state.word[last] = symbol;
    state.position[symbol] = last;
    *positions = Rows();
    if closes_early(last, used, positions) {
        return false;
    }

    // A reading backwards has no further letter until the word is whole.
    let is_whole = last == input.size;
    var tied = vec2u(0, select(prefix.backwards, 0, is_whole));
    var waiting = (vec2u(prefix.forwards, prefix.backwards) & ~tied) | (vec2u(1u << last) & vec2u(~1u, ~0u));
    while any(waiting != vec2u()) {
        let is_backwards = waiting.x == 0;
        let start = firstTrailingBit(select(waiting.x, waiting.y, is_backwards));
        let reading = select(vec2u(1u << start, 0), vec2u(0, 1u << start), is_backwards);
        let order = compare(start, is_backwards, last + 1 - select(start, 0, is_backwards || is_whole));
        if order < 0 {
            return false;
        }
        tied |= select(vec2u(), reading, order == 0);
        waiting &= ~reading;
    }
    if !is_whole {
        let sets = SYMBOLS + 4 * symbol + 1;
        let goes_on = select(0, input.words[sets + 2], ((prefix.descending >> symbol) & 1) == 1);
        let descending = (prefix.descending & ~input.words[sets + 1]) | goes_on;
        state.used = used;
        enter(last + 1, (prefix.unlocked | input.words[sets]) & ~used, descending, tied);
    }
    return is_whole;
}

// Does what is due between two searches, and tells whether the task is done.
fn attend() -> bool {
    if state.has_started == 0 {
        state.has_started = 1;
        enter(0, input.words[FIRST_UNLOCKED], input.words[FIRST_DESCENDING], vec2u());
    }
    if search.mark == CLOSED {
        spell_witness();
    }
    is_given_up = is_given_up || search.mark == EXHAUSTED;
    search.mark = IDLE;

    var positions = Rows();
    var has_case = false;
    for (var turn = 0u; turn < ROUND_TURNS && !has_case && steps < parameters.steps; turn++) {
        while state.prefixes[state.length].choices == 0 {
            if state.length == 0 {
                return true;
            }
            state.length--;
            state.used &= ~(1u << state.word[state.length]);
            steps++;
        }
        has_case = extend(&positions);
    }
    if has_case {
        begin_search(Start(positions, vec2u()));
    }
    return false;
}
