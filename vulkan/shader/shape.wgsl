// The paths of the cycle graph of the pattern that is laid out. This follows `Shape` in the generator, which
// explains each count. A set of links has a component for each word.

const USEFUL_LINKS: u32 = 8;

struct Shape {
    ranks: vec2u,
    crossings: u32,
    uncrossed: u32,
    tangle: u32,
    widest: u32,
    paths: u32,
    longest: vec3u,
    closed: u32,
    even_cycles: u32,
}

// For each link, those beside it in the other word, and those in its own word whose chords cross its own.
var<private> beside: array<u32, 64>;
var<private> crossed: array<u32, 64>;

fn in_word(links: u32, word: u32) -> vec2u {
    return select(vec2u(links, 0), vec2u(0, links), word == 1);
}

fn count_links(links: vec2u) -> u32 {
    return countOneBits(links.x) + countOneBits(links.y);
}

// The links that are connected to the first of `links`.
fn component(links: vec2u, with_crossings: bool) -> vec2u {
    var found = vec2u();
    var waiting = links;
    while any(waiting != vec2u()) {
        let word = u32(waiting.x == 0);
        let gap = firstTrailingBit(of_word(waiting, word));
        waiting = select(waiting, vec2u(), all(found == vec2u()));
        found |= in_word(1u << gap, word);
        waiting |= in_word(beside[32 * word + gap], 1 - word);
        waiting |= in_word(select(0, crossed[32 * word + gap], with_crossings), word);
        waiting &= ~found;
        steps++;
    }
    return found;
}

fn shape_of_laid_out() -> Shape {
    var shape = Shape();
    let links = vec2u(0xffffffffu >> (32 - points)) & ~wildcards;
    var path_ends = vec2u();
    for (var word = 0u; word < 2; word++) {
        // A chord runs from just after its left point to just before its right one.
        var passed: array<u32, 65>;
        var sum = 0u;
        for (var place = 0u; place < 2 * points; place++) {
            let here = partners[32 * (1 - word) + place / 2];
            sum ^= of_word(links, word) & (1u << select(before(here, points), here, (place & 1) == 1));
            passed[place + 1] = sum;
        }
        var basis: array<u32, 32>;
        var pivots = 0u;
        for (var rest = of_word(links, word); rest != 0; rest &= rest - 1) {
            let gap = firstTrailingBit(rest);
            let left = partners[32 * word + gap];
            let right = partners[32 * word + after(gap, points)];
            let next = ((1u << left) | (1u << before(right, points))) & of_word(links, 1 - word);
            var row = (passed[2 * left + 2] ^ passed[2 * right + 1]) & ~(1u << gap);
            beside[32 * word + gap] = next;
            crossed[32 * word + gap] = row;
            path_ends |= in_word(u32(countOneBits(next) < 2) << gap, word);
            shape.crossings += countOneBits(row);
            shape.uncrossed += u32(row == 0);
            while (row & ~(row - 1) & pivots) != 0 {
                row ^= basis[firstTrailingBit(row)];
                steps++;
            }
            if row != 0 {
                basis[firstTrailingBit(row)] = row;
                pivots |= row & ~(row - 1);
            }
        }
        shape.ranks += in_word(countOneBits(pivots), word);
        steps += 3 * points;
    }

    var rest = links;
    while any(rest != vec2u()) {
        var knot = component(rest, true);
        var useful = 0u;
        rest &= ~knot;
        shape.widest = max(shape.widest, count_links(knot));
        while any(knot != vec2u()) {
            let path = component(knot, false);
            let count = count_links(path);
            knot &= ~path;
            useful += min(count, USEFUL_LINKS);
            if all((path & path_ends) == vec2u()) {
                shape.closed += count;
                shape.even_cycles += u32(count % 4 == 0);
            } else {
                shape.paths++;
                shape.longest = max(shape.longest, vec3u(count, min(shape.longest.xy, vec2u(count))));
            }
        }
        shape.tangle = max(shape.tangle, useful);
    }
    return shape;
}
