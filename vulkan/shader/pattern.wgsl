// A pattern, and the moves on it.
//
// A point is named by its position in the current word before any move. In each word, let b be the
// next point after u in the other word and e the last point before b in this one, wildcards aside.
// Call e the *heir* of u. Heirs in one word are the inverse of heirs in the other, and a move changes
// only three of them. The double move from u cuts the gaps of u, of its heir e, and of the heir of e.

struct Word {
    // For each point: its position, the position of its heir, and that of the u whose heir it is.
    // Names that no point has hold 0.
    rows: Rows,
    // The points that a wildcard follows.
    wild: u32,
    // The points e whose u is followed by a wildcard in the other word.
    hidden: u32,
}

struct Pattern {
    // The word that moves, and the other one.
    near: Word,
    far: Word,
    // 0 if `near` is the current word, and 1 if it is the target.
    facing: u32,
    points: u32,
}

// A pattern as a search starts from it.
struct Start {
    // Each point's position in the target, in all three rows.
    positions: Rows,
    // The gaps with a wildcard in each word, by position.
    wildcards: vec2u,
}

fn unpacked(start: Start) -> Pattern {
    let positions = start.positions;
    let points = 1u | above(positions, 0).x;
    let count = countOneBits(points);

    var near = Word(Rows(), start.wildcards.x, 0);
    var far = Word();
    var position = 0u;
    for (var name = 0u; name < count; name++) {
        let point = 1u << name;
        let next_position = values_at(positions, point << 1).x;
        let heir_position = select(next_position, count, next_position == 0) - 1;
        // The heir of this point in the target.
        let heir = equal(positions, constant(vec3u(heir_position))).x & points;

        near.rows = filled(near.rows, vec3u(point, heir, point), vec3u(name, name, firstTrailingBit(heir)));
        far.rows = filled(far.rows, vec3u(point, point, heir), vec3u(position, heir_position, position));
        near.hidden |= ((start.wildcards.y >> heir_position) & 1) << name;
        far.hidden |= select(0, heir, (near.wild & point) != 0);
        far.wild |= ((start.wildcards.y >> position) & 1) << name;
        position = next_position;
    }
    return Pattern(near, far, 0, points);
}

// The same pattern, with `word` as the one that moves.
fn facing(pattern: Pattern, word: u32) -> Pattern {
    if pattern.facing == word {
        return pattern;
    }
    return Pattern(pattern.far, pattern.near, word, pattern.points);
}

// For each point e of a word, the truth of u < e, e < heir and heir < u, by position.
fn rises(word: Word) -> vec3u {
    return less(cycled(word.rows), word.rows);
}

// The points that are their own heirs, with no wildcard after them.
fn adjacencies(pattern: Pattern) -> u32 {
    let up = rises(pattern.near);
    return pattern.points & ~(up.x | up.y | up.z | pattern.near.wild | pattern.far.wild);
}

// The e of each double move on the current and on the target word, and then of each single move.
fn moves_from(pattern: Pattern, adjacent: u32) -> vec4u {
    let near = rises(pattern.near);
    let far = rises(pattern.far);
    let in_order = majority(vec3u(near.x, far.x, 0), vec3u(near.y, far.y, 0), vec3u(near.z, far.z, 0)).xy;
    let singles = vec2u(pattern.points & ~adjacent) & ~vec2u(pattern.near.hidden, pattern.far.hidden);
    let doubles = singles & in_order & vec2u(~(pattern.near.wild | pattern.far.wild));
    let moves = vec4u(doubles, singles);
    return select(moves, moves.yxwz, pattern.facing == 1);
}

fn union_of(points: vec3u) -> u32 {
    return points.x | points.y | points.z;
}

// Cuts the near word after three points, in cyclic order, and exchanges two arcs. Wildcards then
// follow those of the three that are in `wild`. If two of them are the same, no point moves.
fn moved(pattern: Pattern, cuts: vec3u, wild: u32) -> Pattern {
    var near = pattern.near;
    var far = pattern.far;
    let a = values_at(near.rows, cuts.x);
    let b = values_at(near.rows, cuts.y);
    let c = values_at(near.rows, cuts.z);
    // The points whose heirs are the three.
    let sources = equal(first_row(near.rows), constant(vec3u(a.z, b.z, c.z))) & vec3u(pattern.points);

    near.wild = (near.wild & ~union_of(cuts)) | wild;
    far.hidden = (far.hidden & ~union_of(sources)) | union_of(keep_if(has(vec3u(wild), cuts), sources));

    let distinct = vec3(all(cuts != cuts.yzx));
    let p = keep_if(distinct, cuts);
    let q = keep_if(distinct, sources).xzy;
    let rotation = Rotation(vec3u(0, q.x, p.x), vec3u(0, q.y, p.y), vec3u(0, q.z, p.z));
    near.rows = rotated(near.rows, rotation);
    far.rows = rotated(far.rows, Rotation(rotation.a.xzy, rotation.b.xzy, rotation.c.xzy));
    let hidden = rotated_plane(vec3u(0, far.hidden, near.hidden), rotation);
    far.hidden = hidden.y;
    near.hidden = hidden.z;

    // Positions after i up to j change places with those after j up to k.
    let i = min(min(a.x, b.x), c.x);
    let k = max(max(a.x, b.x), c.x);
    let j = a.x + b.x + c.x - i - k;
    let past_j = above(near.rows, j);
    let raised = filled(Rows(), above(near.rows, i) & ~past_j, vec3u(k - j));
    near.rows = sum(near.rows, filled(raised, past_j & ~above(near.rows, k), vec3u(i - j)));
    return Pattern(near, far, pattern.facing, pattern.points);
}
