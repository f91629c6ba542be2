// Whether the pattern that is laid out repeats an earlier case. This follows `Case::repeat` in the generator.

const TRAIL: u32 = 14;

// The first splits on the pattern's path, with the child that it takes. From the lowest bit, a turn has its
// word, its side, the labels of its point and of the one beyond the wildcard, whether the child has a new
// point, and the labels that this lies between in the other word.
var<private> trail: array<u32, TRAIL>;
var<private> trail_length: u32;
// For each word of a reading, the position of the point that stands for each label on the trail.
var<private> places: array<u32, 32>;

const NO_REPEAT: u32 = 0xff;

// The second byte of the first repeat that closes the pattern.
fn repeat_byte() -> u32 {
    var found = NO_REPEAT;
    let readings = select(4 * points, 0, trail_length == 0);
    for (var reading = 0u; reading < readings && found == NO_REPEAT; reading++) {
        let symmetry = reading / points;
        let anchor = reading % points;
        if is_earlier(symmetry >> 1, (symmetry & 1) == 1, anchor) {
            found = (symmetry << 5) | labels[32 * (symmetry >> 1) + anchor];
        }
    }
    return found;
}

// Whether the reading from this position of the word `first` leaves the trail for an earlier child.
fn is_earlier(first: u32, is_mirror: bool, anchor: u32) -> bool {
    places[0] = anchor;
    places[16] = partners[32 * first + anchor];
    var named = 1u;
    for (var index = 0u; index < trail_length; index++) {
        steps++;
        let turn = trail[index];
        let own = 16 * (turn & 1);
        let other = 16 - own;
        let word = (turn & 1) ^ first;
        let at = places[own + ((turn >> 2) & 15)];
        let goes_forwards = ((turn & 2) == 0) != is_mirror;
        let found = select(before(at, points), after(at, points), goes_forwards);
        if is_wild(word, select(found, at, goes_forwards)) {
            return false;
        }
        let is_empty = found == places[own + ((turn >> 7) & 15)];
        let was_empty = ((turn >> 12) & 1) == 0;
        if is_empty != was_empty {
            return is_empty;
        }
        if !is_empty {
            let partner = partners[32 * word + found];
            let right = (turn >> 18) & 15;
            let all = vec3u(partner, places[other + ((turn >> 13) & 15)], places[other + right]);
            let round = select(all - places[other], places[other] - all, is_mirror) & vec3u(255);
            if round.x < round.y || (right != 0 && round.x > round.z) {
                return round.x < round.y;
            }
            places[own + named] = found;
            places[other + named] = partner;
            named++;
        }
    }
    return false;
}
