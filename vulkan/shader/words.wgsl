// The pattern that a question starts with, or one of its children, written out as two words.
//
// A question has a byte for each position of the current word with its point's position in the target, a
// byte for each with its label, the gaps with wildcards in each word, and the number of points.

const PATTERN_WORDS: u32 = 19;

// Position p of word w has the index 32 w + p.
var<private> partners: array<u32, 64>;
var<private> labels: array<u32, 64>;
var<private> wildcards: vec2u;
var<private> points: u32;

// Lays out the question's pattern. If `is_grown`, it gets a new point in these gaps of the two words, and the
// caller sees to the wildcards.
fn lay_out(is_grown: bool, gaps: vec2u) {
    let old = question_word(18);
    points = old + u32(is_grown);
    wildcards = vec2u(question_word(16), question_word(17));
    for (var index = 0u; index < points; index++) {
        var at = gaps + 1;
        var label = old;
        if index < old {
            at = vec2u(index, question_byte(index));
            at += select(vec2u(), vec2u(u32(is_grown)), at > gaps);
            label = question_byte(32 + index);
        }
        partners[at.x] = at.y;
        partners[32 + at.y] = at.x;
        labels[at.x] = label;
        labels[32 + at.y] = label;
    }
    steps += points;
}

fn of_word(pair: vec2u, word: u32) -> u32 {
    return select(pair.x, pair.y, word == 1);
}

fn is_wild(word: u32, gap: u32) -> bool {
    return ((of_word(wildcards, word) >> gap) & 1) == 1;
}

fn search_laid_out() {
    var positions = Rows();
    for (var name = 0u; name < points; name++) {
        positions = filled(positions, vec3u(1u << name), vec3u(partners[name]));
    }
    steps += points;
    begin_search(Start(positions, wildcards));
}

fn label_of(name: u32) -> u32 {
    return labels[name];
}
