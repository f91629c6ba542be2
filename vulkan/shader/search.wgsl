// The order of search, one move at a time.
//
// A turn tries the next move, or takes the last one back if none is left. Both are the same work on
// other cuts, so the lanes of a device stay together whatever their searches are doing. The stack
// holds only moves, and the search can pause after any turn.

// A witness has one single move at most, and each double move gains two of 32 adjacencies.
const MAX_MOVES: u32 = 17;
const NO_SINGLE: u32 = 31;
// In place of that, if the search may make no single move.
const ONLY_DOUBLES: u32 = 30;
// What trying one move counts for.
const MOVE_STEPS: u32 = 4;

// The marks of a search.
const IDLE: u32 = 0;
const RUNNING: u32 = 1;
// Its moves may cite the goal's list, and wait for the test against it.
const CITING: u32 = 2;
const CLOSED: u32 = 3;
const EXHAUSTED: u32 = 4;

// A move is one word. It starts with the names of u, e and t, the point whose gap has the third cut.
// Then comes its kind: the component of `moves_from` that holds it, whose low bit is its word.
const KIND: u32 = 15;
// The third cut follows any wildcard in its gap.
const LATE: u32 = 1u << 17;
// The next move has the same u, and the late cut of the same gap.
const LATE_IS_NEXT: u32 = 1u << 18;
// Another gap is left for this u.
const GAPS_ARE_LEFT: u32 = 1u << 19;
// Wildcards followed u, e and t before the move.
const WAS_WILD = vec3u(1u << 20, 1u << 21, 1u << 22);
// From this bit on, the name of the point after t.
const AFTER_T: u32 = 23;

struct Search {
    pattern: Pattern,
    // What is left of `moves_from` at this depth.
    left: vec4u,
    // The patterns that it has reached with each of `input.counted` moves, and that did not meet the goal.
    misses: vec4u,
    scan: Scan,
    mark: u32,
    adjacent: u32,
    // The last move tried at this depth, or 0.
    tried: u32,
    depth: u32,
    // The index in the stack of the single move.
    single: u32,
}

fn begin_search(start: Start) {
    let pattern = unpacked(start);
    let points = countOneBits(pattern.points);
    let adjacent = adjacencies(pattern);
    let single = select(NO_SINGLE, ONLY_DOUBLES, points >= input.doubles_from);
    let moves = allowed(moves_from(pattern, adjacent), single);
    search = Search(pattern, moves, vec4u(), Scan(), mark_of(0, adjacent), adjacent, 0, 0, single);
    answer.searches++;
    steps += points;
}

fn allowed(moves: vec4u, single: u32) -> vec4u {
    return select(vec4u(moves.xy, 0, 0), moves, single == NO_SINGLE);
}

// What it means for a search that so many moves leave these adjacencies.
fn mark_of(moves: u32, adjacent: u32) -> u32 {
    let bit = select(0, 1u << ((countOneBits(adjacent) - 1) & 31), adjacent != 0);
    let open = select(RUNNING, CITING, (input.citing[moves] & bit) != 0);
    return select(open, CLOSED, (input.closing[moves] & bit) != 0);
}

// Puts the bytes of the witness of a closed search (SPEC.md, "Steps").
fn spell_witness() {
    for (var index = 0u; index < max(search.depth, 1); index++) {
        let step = stack[index];
        let first = ((kind_of(step) & 1) << 5) | label_of(step & 31);
        let last = select(0u, 0x40u, index + 1 == search.depth);
        var bytes = select(last | first, 0xc0, search.depth == 0);
        var count = 1u;
        if index == search.single {
            let is_late = (step & LATE) != 0;
            let cut = select(0u, 0x20u, is_late) | label_of((step >> select(10, AFTER_T, is_late)) & 31);
            bytes = 0x80 | first | ((last | cut) << 8);
            count = 2;
        }
        for (var byte = 0u; byte < count; byte++) {
            put((bytes >> (8 * byte)) & 255);
        }
        steps += 2;
    }
}

fn kind_of(step: u32) -> u32 {
    return (step >> KIND) & 3;
}

// The points u, e and t of a move.
fn points_of(step: u32) -> vec3u {
    return vec3u(1) << ((vec3u(step) >> vec3u(0, 5, 10)) & vec3u(31));
}

fn goes_on(step: u32) -> bool {
    return (step & (LATE_IS_NEXT | GAPS_ARE_LEFT)) != 0;
}

// The next move of this kind, which is on the near word. `starts` are the e that are left.
fn next_move(kind: u32, starts: u32) -> u32 {
    let word = search.pattern.near;
    let positions = first_row(word.rows);
    let e = least(word.rows, starts).z;
    let at = values_at(word.rows, e);
    let found = equal(positions, constant(at)) & vec3u(search.pattern.points);
    let u = found.z;

    // The gaps of a single move go round from e, or from the last gap tried, to u.
    let last = select(e, points_of(search.tried).z, goes_on(search.tried));
    let origin = values_at(positions, last).x;
    let after = above(positions, origin).x;
    let before = less(positions, constant(vec3u(at.z))).x;
    let gaps = select(after | before, after & before, origin < at.z) & search.pattern.points & ~search.adjacent;

    var t = found.y;
    var flags = LATE;
    if kind >= 2 {
        let again = (search.tried & LATE_IS_NEXT) != 0;
        t = select(least(positions, narrowed(vec3u(gaps), vec3u(after)).x).x, last, again);
        let has_late = (word.wild & t) != 0 && (word.wild & e) == 0;
        let late = has_late && (again || (word.wild & u) != 0);
        flags = select(0, LATE, late)
            | select(0, LATE_IS_NEXT, has_late && !late)
            | select(0, GAPS_ARE_LEFT, (gaps & ~t) != 0);
        // With no gap, u is its own heir. Three cuts at u make a move that does nothing.
        t = select(t, u, t == 0);
        let later = above(positions, values_at(positions, t).x);
        let after_t = least(positions, narrowed(vec3u(search.pattern.points), later).x).x;
        flags |= firstTrailingBit(after_t) << AFTER_T;
    }
    let points = vec3u(u, e, t);
    return union_of(firstTrailingBit(points) << vec3u(0, 5, 10))
        | (kind << KIND)
        | flags
        | union_of(keep_if(has(vec3u(word.wild), points), WAS_WILD));
}

// Those of u, e and t that a wildcard follows after a move.
fn wild_after(step: u32) -> u32 {
    let points = points_of(step);
    let was = has(vec3u(step), WAS_WILD);
    let late = (step & LATE) != 0;
    let after_e = was.y || (was.z && !late);
    let after_t = was.x || (was.z && late);
    return union_of(keep_if(vec3(false, after_e, after_t), points)) & ~points.x;
}

// Of all the `moves` from a pattern, those that are left after `step`, which is on its near word.
fn left_after(pattern: Pattern, moves: vec4u, step: u32) -> vec4u {
    let e = points_of(step).y;
    let later = above(pattern.near.rows, values_at(pattern.near.rows, e).z).z | select(0, e, goes_on(step));
    let kinds = vec4u(0, 1, 2, 3);
    let kind = vec4u(kind_of(step));
    return select(select(vec4u(), moves, kinds > kind), moves & vec4u(later), kinds == kind);
}

// Tries one move of the lane's search, or takes one back.
fn advance() {
    steps += MOVE_STEPS;
    let left = search.left;
    let back = all(left == vec4u());
    if back && search.depth == 0 {
        search.mark = EXHAUSTED;
        return;
    }
    let index = search.depth - u32(back);
    let kind = select(select(select(3u, 2u, left.z != 0), 1u, left.y != 0), 0u, left.x != 0);
    let is_kind = vec4u(0, 1, 2, 3) == vec4u(kind);

    var step = kind << KIND;
    if back {
        step = stack[index];
    }
    search.pattern = facing(search.pattern, kind_of(step) & 1);
    var cuts = points_of(step).xzy;
    var wild = union_of(keep_if(has(vec3u(step), WAS_WILD), points_of(step)));
    var single = search.single;
    if back {
        single = select(single, NO_SINGLE, single == index);
    } else {
        let starts = select(vec4u(), left, is_kind);
        step = next_move(kind, union_of(starts.xyz) | starts.w);
        cuts = points_of(step);
        wild = wild_after(step);
        single = select(single, index, kind >= 2);
        search.tried = step;
        search.left = select(left, left & vec4u(~cuts.y), is_kind & vec4(!goes_on(step)));
        if cuts.x == cuts.z {
            return;
        }
    }

    let pattern = moved(search.pattern, cuts, wild);
    let adjacent = adjacencies(pattern);
    let moves = allowed(moves_from(pattern, adjacent), single);
    if back {
        let rest = left_after(pattern, moves, step);
        search = Search(pattern, rest, search.misses, Scan(), RUNNING, adjacent, step, index, single);
        return;
    }

    let depth = index + 1;
    let counted = vec4u(input.counted[0], input.counted[1], input.counted[2], input.counted[3]);
    search.misses += select(vec4u(), vec4u(1), counted == vec4u(depth));
    // Most moves lead to no others, and then the search stays where it is.
    let mark = mark_of(depth, adjacent);
    if mark != RUNNING || (any(moves != vec4u()) && depth < MAX_MOVES) {
        stack[index] = step;
        search = Search(pattern, moves, search.misses, Scan(), mark, adjacent, 0, depth, single);
    }
}
