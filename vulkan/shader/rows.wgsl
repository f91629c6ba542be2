// Rows of 32 five-bit values, stored one bit plane to a word.
//
// Bit x of a plane belongs to point x, so a u32 is also a set of points. One instruction then works
// on every point, and nothing is indexed by a variable, which lets a search stay in registers. The
// planes are written out for the same reason: a driver need not unroll a loop.

// Three rows side by side, one in each component.
struct Rows {
    b0: vec3u,
    b1: vec3u,
    b2: vec3u,
    b3: vec3u,
    b4: vec3u,
}

fn keep_if(condition: vec3<bool>, points: vec3u) -> vec3u {
    return select(vec3u(), points, condition);
}

fn has(points: vec3u, point: vec3u) -> vec3<bool> {
    return (points & point) != vec3u();
}

// Rows that hold one value at every point.
fn constant(v: vec3u) -> Rows {
    let every = vec3u(0xffffffffu);
    return Rows(
        keep_if(has(v, vec3u(1)), every),
        keep_if(has(v, vec3u(2)), every),
        keep_if(has(v, vec3u(4)), every),
        keep_if(has(v, vec3u(8)), every),
        keep_if(has(v, vec3u(16)), every),
    );
}

// `rows` with `value` written at `points`, where they held 0.
fn filled(rows: Rows, points: vec3u, value: vec3u) -> Rows {
    let v = constant(value);
    return Rows(
        rows.b0 | (v.b0 & points),
        rows.b1 | (v.b1 & points),
        rows.b2 | (v.b2 & points),
        rows.b3 | (v.b3 & points),
        rows.b4 | (v.b4 & points),
    );
}

// The three values of one point.
fn values_at(rows: Rows, point: u32) -> vec3u {
    let p = vec3u(point);
    return keep_if(has(rows.b0, p), vec3u(1))
        | keep_if(has(rows.b1, p), vec3u(2))
        | keep_if(has(rows.b2, p), vec3u(4))
        | keep_if(has(rows.b3, p), vec3u(8))
        | keep_if(has(rows.b4, p), vec3u(16));
}

// The first row, three times.
fn first_row(r: Rows) -> Rows {
    return Rows(r.b0.xxx, r.b1.xxx, r.b2.xxx, r.b3.xxx, r.b4.xxx);
}

// The rows in the order third, first, second.
fn cycled(r: Rows) -> Rows {
    return Rows(r.b0.zxy, r.b1.zxy, r.b2.zxy, r.b3.zxy, r.b4.zxy);
}

fn majority(a: vec3u, b: vec3u, c: vec3u) -> vec3u {
    return (a & b) | (c & (a | b));
}

// The points at which a = b.
fn equal(a: Rows, b: Rows) -> vec3u {
    return ~((a.b0 ^ b.b0) | (a.b1 ^ b.b1) | (a.b2 ^ b.b2) | (a.b3 ^ b.b3) | (a.b4 ^ b.b4));
}

// The points at which a < b.
fn less(a: Rows, b: Rows) -> vec3u {
    var borrow = ~a.b0 & b.b0;
    borrow = majority(~a.b1, b.b1, borrow);
    borrow = majority(~a.b2, b.b2, borrow);
    borrow = majority(~a.b3, b.b3, borrow);
    return majority(~a.b4, b.b4, borrow);
}

// The points whose value is over `bound`.
fn above(rows: Rows, bound: u32) -> vec3u {
    return less(constant(vec3u(bound)), rows);
}

// The sums, modulo 32.
fn sum(a: Rows, b: Rows) -> Rows {
    let c1 = a.b0 & b.b0;
    let c2 = majority(a.b1, b.b1, c1);
    let c3 = majority(a.b2, b.b2, c2);
    let c4 = majority(a.b3, b.b3, c3);
    return Rows(a.b0 ^ b.b0, a.b1 ^ b.b1 ^ c1, a.b2 ^ b.b2 ^ c2, a.b3 ^ b.b3 ^ c3, a.b4 ^ b.b4 ^ c4);
}

// Those of `points` that are in `preferred`, or all of them if none is.
fn narrowed(points: vec3u, preferred: vec3u) -> vec3u {
    return select(points, points & preferred, has(points, preferred));
}

// Of `points`, those with the least value.
fn least(rows: Rows, points: u32) -> vec3u {
    let high = narrowed(narrowed(vec3u(points), ~rows.b4), ~rows.b3);
    return narrowed(narrowed(narrowed(high, ~rows.b2), ~rows.b1), ~rows.b0);
}

// Three points in each row: a is to get the value of b, b that of c, and c that of a. Three empty
// sets change nothing.
struct Rotation {
    a: vec3u,
    b: vec3u,
    c: vec3u,
}

fn rotated_plane(plane: vec3u, r: Rotation) -> vec3u {
    return (plane & ~(r.a | r.b | r.c))
        | keep_if(has(plane, r.b), r.a)
        | keep_if(has(plane, r.c), r.b)
        | keep_if(has(plane, r.a), r.c);
}

fn rotated(rows: Rows, r: Rotation) -> Rows {
    return Rows(
        rotated_plane(rows.b0, r),
        rotated_plane(rows.b1, r),
        rotated_plane(rows.b2, r),
        rotated_plane(rows.b3, r),
        rotated_plane(rows.b4, r),
    );
}
