// The test of a pattern against the goal's list (SPEC.md, "The shadow of a list").
//
// The shadow is a hash table. Each entry has the two halves of a key, and the range of `input.words` with
// that key's sets of links. Keys and sets are those of `Shadow` in the format crate.

// The most sets that one turn looks at.
const SCAN_SETS: u32 = 128;

// The pattern's links, and the sets that it has yet to be compared with. `end` is 0 before the look-up.
struct Scan {
    links: u32,
    at: u32,
    end: u32,
}

// For each position of the two words of the contracted pattern, the position of its point in the other.
var<private> contracted: array<u32, 32>;

// Closes a search whose moves cite the list, or else has it take its last move back.
fn test_against_list() {
    if search.scan.end == 0 {
        search.scan = looked_up();
    }
    var is_matched = false;
    let stop = min(search.scan.end, search.scan.at + SCAN_SETS);
    while search.scan.at < stop && !is_matched {
        is_matched = (search.scan.links & ~input.words[search.scan.at]) == 0;
        search.scan.at++;
        steps++;
    }
    if is_matched {
        search.mark = RUNNING;
        search.left = vec4u();
    } else if search.scan.at == search.scan.end {
        search.mark = CLOSED;
    }
}

// Fills `contracted`, and gives the links of that pattern.
fn contract() -> u32 {
    let near = search.pattern.near;
    let far = search.pattern.far;
    var gone = vec2u();
    for (var rest = search.adjacent; rest != 0; rest &= rest - 1) {
        let point = rest & ~(rest - 1);
        gone |= vec2u(1) << vec2u(values_at(near.rows, point).x, values_at(far.rows, point).x);
    }
    var links = 0u;
    for (var rest = search.pattern.points & ~search.adjacent; rest != 0; rest &= rest - 1) {
        let point = rest & ~(rest - 1);
        let old = vec2u(values_at(near.rows, point).x, values_at(far.rows, point).x);
        let at = old - countOneBits(gone & ((vec2u(1) << old) - 1));
        contracted[at.x] = at.y;
        contracted[16 + at.y] = at.x;
        links |= (u32((near.wild & point) == 0) << at.x) | (u32((far.wild & point) == 0) << (16 + at.y));
    }
    steps += countOneBits(search.pattern.points);
    return links;
}

// The steps round a word of so many points from one position to another.
fn rise(origin: u32, to: u32, points: u32) -> u32 {
    return to + select(0, points, to < origin) - origin;
}

fn after(at: u32, points: u32) -> u32 {
    return select(at + 1, 0, at + 1 == points);
}

fn before(at: u32, points: u32) -> u32 {
    return select(at, points, at == 0) - 1;
}

// Numbers of 64 bits have their low half first.
fn is_below(a: vec2u, b: vec2u) -> bool {
    return a.y < b.y || (a.y == b.y && a.x < b.x);
}

// Finds the least reading of the contracted pattern, and its entry in the shadow.
fn looked_up() -> Scan {
    let links = contract();
    let points = countOneBits(search.pattern.points & ~search.adjacent);
    // The least reading starts at an end of one of the gaps with the lowest rise.
    var lowest = points;
    var gaps = 0u;
    for (var index = 0u; index < 2 * points; index++) {
        let word = 16 * (index & 1);
        let across = rise(contracted[word + index / 2], contracted[word + after(index / 2, points)], points);
        gaps = select(gaps, 0, across < lowest) | (u32(across <= lowest) << (word + index / 2));
        lowest = min(lowest, across);
    }
    steps += 2 * points;

    var key = vec2u(0xffffffffu);
    var read_links = 0u;
    var is_mirror = false;
    while gaps != 0 {
        let word = firstTrailingBit(gaps) & 16;
        let gap = firstTrailingBit(gaps) & 15;
        let start = select(gap, after(gap, points), is_mirror);
        let origin = contracted[word + start];
        var read = vec2u();
        var at = start;
        for (var count = 1u; count < points; count++) {
            at = select(after(at, points), before(at, points), is_mirror);
            let there = contracted[word + at];
            let value = select(rise(origin, there, points), rise(there, origin, points), is_mirror);
            read = vec2u((read.x << 4) | value, (read.y << 4) | (read.x >> 28));
        }
        if is_below(read, key) {
            let halves = (vec2u(links) >> vec2u(word, 16 - word)) & vec2u(0xffff);
            let turned = ((halves | (halves << vec2u(points))) >> vec2u(start, origin)) & vec2u((1u << points) - 1);
            let in_order = select(turned, reverseBits(turned) >> vec2u(32 - points), is_mirror);
            key = read;
            read_links = in_order.x | (in_order.y << 16);
        }
        gaps &= gaps - u32(is_mirror);
        is_mirror = !is_mirror;
        steps += points;
    }
    key.y |= (points - 1) << 28;

    let mixed = (key.x ^ (key.y * 0x85ebca6bu)) * 0x9e3779b1u;
    var slot = mixed ^ (mixed >> 15);
    var scan = Scan(read_links, 0, 0);
    // At least half of the table is empty.
    loop {
        let entry = input.shadow + 4 * (slot & input.shadow_mask);
        scan.at = input.words[entry + 2];
        scan.end = input.words[entry + 3];
        if scan.end == 0 || all(key == vec2u(input.words[entry], input.words[entry + 1])) {
            break;
        }
        slot++;
        steps++;
    }
    return scan;
}
