// The kernel of one witness search. Its answer is the witness, or nothing if there is none.

const SCRATCH: u32 = 1;

struct State {
    unused: u32,
}

fn put(byte: u32) {
    emit(byte);
}

// Does what is due between two searches, and tells whether the task is done.
fn attend() -> bool {
    lay_out(false, vec2u());
    if search.mark == IDLE {
        search_laid_out();
        return false;
    }
    if search.mark == CLOSED {
        spell_witness();
    }
    return true;
}
