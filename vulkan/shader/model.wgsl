// The expected size of the subtree of the open pattern that is laid out. This follows `Model` in the
// generator, whose weights start at `MODEL` in the kernel's table: the direct ones, each unit's, and the outputs.

const FEATURES: u32 = 32;
const UNITS: u32 = 24;
const FRACTION_BITS: u32 = 9;

fn logarithm(count: u32) -> u32 {
    let scaled = (min(count, 1u << 24) + 1) << 2;
    let whole = firstLeadingBit(scaled) - 2;
    return 4 * whole + ((scaled >> whole) & 3);
}

// The descents, the linked descents and the ascents.
fn neighbours() -> vec3u {
    var counts = vec3u();
    for (var gap = 0u; gap < points; gap++) {
        let left = partners[gap];
        let right = partners[after(gap, points)];
        let descends = after(right, points) == left;
        let is_linked = !is_wild(0, gap) && !is_wild(1, right);
        counts += vec3u(vec3(descends, descends && is_linked, after(left, points) == right));
    }
    steps += points;
    return counts;
}

fn weighted(at: u32, features: vec4u) -> i32 {
    let weights = vec4u(input.words[at], input.words[at + 1], input.words[at + 2], input.words[at + 3]);
    return dot(bitcast<vec4i>(weights), vec4i(features));
}

// The binary logarithm of the size, in sixteenths.
fn weight_of_laid_out(lateness: vec2u) -> u32 {
    let shape = shape_of_laid_out();
    let missing = input.size + 1 - points;
    let wild = countOneBits(wildcards);
    let misses = search.misses;
    let ranks = shape.ranks;
    let pairs = neighbours();
    let a = vec4u(1, points, missing, min(missing, 8));
    let b = vec4u(vec3u(vec3u(missing) == vec3u(1, 2, 3)), 2 * points - wild.x - wild.y);
    let c = vec4u(
        logarithm(wild.x * wild.y),
        max(wild.x, wild.y) - min(wild.x, wild.y),
        logarithm(misses.x),
        logarithm(misses.y),
    );
    let d = vec4u(logarithm(misses.z), logarithm(misses.w), shape.longest.xy);
    let e = vec4u(shape.longest.z, shape.paths, shape.closed, shape.even_cycles);
    let f = vec4u(ranks.x + ranks.y, max(ranks.x, ranks.y) - min(ranks.x, ranks.y), shape.tangle, shape.widest);
    let g = vec4u(logarithm(shape.crossings), shape.uncrossed, pairs.xy);
    let h = vec4u(pairs.z, shape.longest.x % 2, lateness);

    var total = 0;
    for (var row = 0u; row <= UNITS; row++) {
        let at = MODEL + FEATURES * row;
        let sum = weighted(at, a) + weighted(at + 4, b) + weighted(at + 8, c) + weighted(at + 12, d)
            + weighted(at + 16, e) + weighted(at + 20, f) + weighted(at + 24, g) + weighted(at + 28, h);
        let factor = bitcast<i32>(input.words[MODEL + FEATURES * (UNITS + 1) + row - 1]);
        total += select((clamp(sum, 0, 1 << 15) * factor) >> FRACTION_BITS, sum, row == 0);
    }
    steps += 2 * UNITS;
    return u32(clamp(total >> (FRACTION_BITS - 4), 0, 50 << 4));
}
