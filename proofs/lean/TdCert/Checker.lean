module
public import TdCert.Program

/-!
# The checker of trees

`TdCert.Soundness` proves that the checker accepts no false tree, so nothing here
has to be trusted. One checker serves case trees and size-free trees; a `Rule` tells them apart.

**Words.** A word is a number with a byte for each token, the first token lowest. It starts and ends
with point 0. A wildcard is the byte 1, and point x is the byte 4x + 6. The two words of a pattern
come in either order, as exchanging them is a symmetry: each step puts the word that it works on first.

**Hints.** The tree is a stream `h` of six-bit digits, the first lowest, with three spare bits below.
So `h &&& 504` is eight times the first digit, which is the shift for that many tokens, and `h >>> 6`
drops that digit. A program that reads hints hands the rest of the stream to `next`.

| Node | First digit | Then |
|---|---|---|
| A leaf | 1 to 31 | Whatever `Rule.closes` reads; it reads the first digit too |
| A split | `100zrw` | The wildcard's position. If `z` is 1 it is a skip, and 32 bits of homes follow. |
| A repeat | `1100mw` | See `repeats` |

The bit `w` asks for the second word, `r` for the right end of the run, and `m` for the mirror.
-/

@[expose] public section
namespace TdCert

/-- The earlier cases of a node, the latest first. -/
inductive Earlier
  | nil
  | cons (first second : Nat) (rest : Earlier)
  deriving DecidableEq

/-- The cases that are open, in preorder. `fresh` is the token for a pattern's next point. -/
inductive Cases
  | nil
  | cons (first second fresh : Nat) (earlier : Earlier) (rest : Cases)
  deriving DecidableEq

/-- A test of a pattern's two words, which reads hints. -/
abbrev Test := (first second h : Nat) → (next : Nat → Bool) → Bool

/-- The instances of a tree have size `least` or more, or just that size if it is `exact`. `closes`
is the test of a leaf. -/
structure Rule where
  least : Nat
  exact : Bool
  closes : Test

/-! ## Leaves -/

/-- One move. The second to fourth digits count the tokens that stay after point 0, and those of the
two blocks. -/
program move (word h : Nat) (next : Nat → Bool) : Bool :=
  letI i := (h >>> 6 &&& 504) + 8
  letI j := h >>> 12 &&& 504
  letI k := h >>> 18 &&& 504
  letI b := word >>> i
  letI c := b >>> j
  letI d := c >>> k
  1 ≤ d && next (word % 2 ^ i + (c % 2 ^ k + (b % 2 ^ j + d <<< j) <<< k) <<< i)

/-- A round of `play`. -/
program playStep (again : (Nat → Test) → Nat → Test) (finish : Nat → Test)
    (table first second h : Nat) (next : Nat → Bool) : Bool :=
  if h &&& 8 == 0 then finish table first second (h >>> 6) next
  else if h &&& 16 == 0 then
    move first h fun word => again finish (table >>> 8) word second (h >>> 24) next
  else move second h fun word => again finish (table >>> 8) word first (h >>> 24) next

/-- Makes moves: on the first word for the digit 1, and on the second for 3. An even digit ends them.
After k moves, `finish` tests the pattern, and is given `table` from its byte k on. -/
program play : (finish : Nat → Test) → (table : Nat) → Test := loop playStep fun _ _ _ _ _ _ => false

/-- A round of `adjacent`. The masks make wildcards differ from each other and from all points. -/
program adjacentStep (again : Nat → Test) (owed first second h : Nat) (next : Nat → Bool) : Bool :=
  letI here := first >>> (h &&& 504)
  here &&& 0xffff ||| 0x202 == second >>> (h >>> 6 &&& 504) &&& 0xfefe &&
    if owed &&& 255 == 1 then next (h >>> 12)
    else again ((owed &&& 255) - 1) (here >>> 8) second (h >>> 12) next

/-- Whether there are as many adjacencies as the low byte of `owed` says, which must not be 0. Each
has two digits: the tokens to pass in the first word since the last one, and its place in the second. -/
program adjacent : (owed : Nat) → Test := loop adjacentStep fun _ _ _ _ _ => false

/-! ## Splits -/

/-- The byte 1 for each wildcard of a word, and 0 for each point. -/
program runs (word : Nat) : Nat := word &&& 256 ^ 72 / 255

/-- A round of `strip`. The greatest common divisor is the lowest bit of `runs`. -/
program stripStep (again : Nat → Nat → Nat) (runs word : Nat) : Nat :=
  letI unit := Nat.gcd runs (256 ^ 72)
  if runs == 0 then word else again ((runs - unit) >>> 8) (word % unit + (word / unit) >>> 8 * unit)

/-- A word without the wildcards that `runs` marks. -/
program strip : (runs word : Nat) → Nat := loop stripStep fun _ word => word

/-- Some siblings and the cases after them, given the earlier cases of the first. -/
abbrev Siblings := Earlier → Cases

/-- Puts one sibling before `later`, of which it is then an earlier case. -/
program sibling (first second fresh : Nat) (later : Siblings) (earlier : Earlier) : Cases :=
  .cons first second fresh earlier (later (.cons first second earlier))

/-- A round of `eachRun`. -/
program eachRunStep (again : (Nat → Siblings → Siblings) → Nat → Nat → Siblings → Siblings)
    (children : Nat → Siblings → Siblings) (shift runs : Nat) (later : Siblings) : Siblings :=
  letI unit := Nat.gcd runs (256 ^ 72)
  if runs == 0 then later else children unit (again children shift ((runs - unit) >>> shift) later)

/-- The `children` for each wildcard, which is given as its unit: 256 to the power of its position.
If `shift` is 8 and not 0, that position counts points alone. -/
program eachRun : (children : Nat → Siblings → Siblings) → (shift runs : Nat) → Siblings → Siblings :=
  loop eachRunStep fun _ _ _ later => later

/-- The child in which `tokens` enter `other` at `unit`. `room` has a byte 255 for each of them. -/
program child (word other fresh tokens room unit : Nat) : Siblings → Siblings :=
  sibling word (other + unit * (tokens + room * (other / unit))) fresh

/-- `word` with `width` bits of tokens in place of the wildcard that a split names: `forward` if it
looks into the left end of the run, and `backward` if into the right. -/
program between (word h forward backward width : Nat) : Nat :=
  letI i := h >>> 6 &&& 504
  word % 2 ^ i + ((if h &&& 16 == 0 then forward else backward) + word >>> i >>> 8 <<< width) <<< i

/-- Whether the wildcard at `unit` follows one of the homes, where bit x + 1 stands for point x. -/
program isSkipped (other homes unit : Nat) : Bool :=
  homes >>> ((other / (unit >>> 8) &&& 255) >>> 2) &&& 1 == 1

/-- The children of a skip whose first new point, `x`, lies in the wildcard at `unit`. -/
program skipChildren (word other x h unit : Nat) : Siblings → Siblings :=
  letI y := x + 4
  letI placed := other + unit * (1 + 256 * x + 0xffff * (other / unit))
  letI beyond := between word h (1 + 256 * (x + 256 * (y + 256))) (1 + 256 * (y + 256 * (x + 256))) 32
  if isSkipped other (h >>> 15) unit then fun later =>
    sibling (between word h (1 + 256 * x) (x + 256) 16) placed y <| eachRun (fun unit =>
      if isSkipped placed (h >>> 15) unit then fun later => later
      else child beyond placed (y + 4) (1 + 256 * y) 0xffff unit) 0 (runs placed) later
  else sibling (between word h (x + 256) (1 + 256 * x) 16) placed y

/-- The children in which the run is not empty. With the last point, every wildcard goes. -/
program inhabited (rule : Rule) (word other x h : Nat) : Siblings → Siblings :=
  letI grown := between word h (x + 256) (1 + 256 * x) 16
  if h &&& 32 == 0 then
    if rule.exact && x == 4 * rule.least + 6 then
      eachRun (child (strip (runs grown) grown) (strip (runs other) other) (x + 4) x 255) 8 (runs other)
    else eachRun (child grown other (x + 4) (1 + 256 * x) 0xffff) 0 (runs other)
  else eachRun (skipChildren word other x h) 0 (runs other)

/-- The children of a split of `word`. A split that is not allowed leaves the case open. -/
program splitWord (rule : Rule) (word other fresh h : Nat) : Siblings → Siblings :=
  letI emptied := between word h 0 0 0
  if word >>> (h >>> 6 &&& 504) &&& 255 == 1 && (word + other ≤ 256 ^ 65 && fresh ≤ 200) then
    if runs emptied == 0 && fresh ≤ 4 * rule.least + 6 then inhabited rule word other fresh h
    else fun later => sibling emptied other fresh (inhabited rule word other fresh h later)
  else sibling word other fresh

/-- The cases that are open after a split or a skip. -/
program split (rule : Rule) (first second fresh h : Nat) (earlier : Earlier) (rest : Cases) : Cases :=
  if h &&& 8 == 0 then splitWord rule first second fresh h (fun _ => rest) earlier
  else splitWord rule second first fresh h (fun _ => rest) earlier

/-! ## Repeats -/

/-- A round of `mirror`. -/
program mirrorStep (again : Nat → Nat → Nat) (word done : Nat) : Nat :=
  if word == 0 then done else again (word >>> 8) ((word &&& 255) + 256 * done)

/-- A word backwards, followed by `done`. -/
program mirror : (word done : Nat) → Nat := loop mirrorStep fun _ done => done

/-- A round of `covers`. -/
program coversStep (again : Nat → Test) (names general special h : Nat) (next : Nat → Bool) : Bool :=
  letI token := general &&& 255
  if token ≤ 1 then
    if token == 0 then special == 0 && next h
    else again names (general >>> 8) (special >>> (h &&& 504)) (h >>> 6) next
  else special &&& 255 == names >>> (2 * token) &&& 252 ||| 2 &&
    again names (general >>> 8) (special >>> 8) h next

/-- Whether `general` becomes `special` when its points are renamed and each wildcard is replaced by as
many tokens as a digit says. The new token of point x is the byte at bit 8x + 12 of `names`. -/
program covers : (names : Nat) → Test := loop coversStep fun _ _ _ _ _ => false

/-- Whether `general` covers `special`, read from another point. The two digits count the tokens after
point 0: those up to and with that point, and all. -/
program fits (names general special h : Nat) (next : Nat → Bool) : Bool :=
  letI i := h &&& 504
  letI j := h >>> 6 &&& 504
  letI word := special >>> 8
  word >>> j == 6 && (i ≤ j &&
    covers names (general >>> 8) (word >>> i + (word % 2 ^ i) <<< (j + 8 - i)) (h >>> 12) next)

/-- Whether the words `a` and `b` fit the pattern's. A digit counts the bytes of names that follow. -/
program fitsBoth (a b first second h : Nat) (next : Nat → Bool) : Bool :=
  fits (h >>> 6) a first (h >>> 6 >>> (h &&& 504)) fun rest => fits (h >>> 6) b second rest next

/-- The test of a repeat against the earlier case with the words `a` and `b`. That case is mirrored in
place of the pattern, as the kernel then remembers it for the next repeat. -/
program repeatsCase (first second h : Nat) (next : Nat → Bool) (a b : Nat) : Bool :=
  letI a' := if h &&& 16 == 0 then a else mirror a 0
  letI b' := if h &&& 16 == 0 then b else mirror b 0
  a + b ≤ 256 ^ 70 &&
    if h &&& 8 == 0 then fitsBoth a' b' first second (h >>> 18) next
    else fitsBoth a' b' second first (h >>> 18) next

/-- The test of a repeat. Its second and third digits number the earlier case, from the latest. -/
program repeats (first second h : Nat) (next : Nat → Bool) : Earlier → Bool :=
  Nat.rec (motive := fun _ => Earlier → Bool)
    (Earlier.casesOn · false fun a b _ => repeatsCase first second h next a b)
    (fun _ again earlier => earlier.casesOn false fun _ _ rest => again rest) (h >>> 9 &&& 4095)

/-! ## Trees -/

/-- A node that is not a leaf. -/
program inner (rule : Rule) (first second fresh h : Nat) (earlier : Earlier) (rest : Cases)
    (next : Cases → Nat → Bool) : Bool :=
  if h &&& 128 == 0 then next (split rule first second fresh h earlier rest) (h >>> (12 + (h &&& 32)))
  else repeats first second h (next rest) earlier

/-- A round of `nodes`. -/
program nodesStep (again : Test → Rule → (Cases → Bool) → Cases → Nat → Bool) (closes : Test)
    (rule : Rule) (finish : Cases → Bool) (cases : Cases) (h : Nat) : Bool :=
  if h ≤ 7 then finish cases
  else cases.casesOn false fun first second fresh earlier rest =>
    if h &&& 256 == 0 then closes first second h (again closes rule finish rest)
    else inner rule first second fresh h earlier rest (again closes rule finish)

/-- Checks the nodes of one stream, at most 71. Each takes the first open case: a leaf or a repeat
closes it, and a split replaces it with its children. `finish` is given those that are left. -/
program nodes : (closes : Test) → Rule → (finish : Cases → Bool) → Cases → (h : Nat) → Bool :=
  loop nodesStep fun _ _ _ _ _ => false

/-- Whether two lists of earlier cases are the same. The rests come first, so that the kernel remembers
the answer for them: the open cases share most of their lists. -/
noncomputable def Earlier.same : Earlier → Earlier → Bool :=
  Earlier.rec (Earlier.rec true fun _ _ _ _ => false) fun a b _ again =>
    Earlier.rec false fun a' b' rest _ => Bool.rec false (Bool.rec false (b.beq b') (a.beq a')) (again rest)

theorem Earlier.same_iff {l m : Earlier} : l.same m ↔ l = m := by
  induction l generalizing m <;> cases m <;> simp_all [same, rec_eq_ite]
  exact ⟨fun h => ⟨h.2.1, h.2.2, h.1⟩, fun h => ⟨h.2.2, h.1, h.2.1⟩⟩

/-- Whether two lists of open cases are the same. -/
noncomputable def Cases.same : Cases → Cases → Bool :=
  Cases.rec (Cases.rec true fun _ _ _ _ _ _ => false) fun a b fresh earlier _ again =>
    Cases.rec false fun a' b' fresh' earlier' rest _ =>
      Bool.rec false (again rest) (Bool.rec false (Bool.rec false (Bool.rec false (earlier.same earlier')
        (fresh.beq fresh')) (b.beq b')) (a.beq a'))

theorem Cases.same_iff {l m : Cases} : l.same m ↔ l = m := by
  induction l generalizing m <;> cases m <;> simp_all [same, rec_eq_ite, Earlier.same_iff, and_assoc]

def Cases.same.compiled (l m : Cases) : Bool := l = m

@[csimp] theorem Cases.same.eq_compiled : @Cases.same = @Cases.same.compiled := by
  funext l m
  exact Bool.eq_iff_iff.2 (same_iff.trans decide_eq_true_iff.symm)

/-- Checks a stretch of a tree in preorder, from the open `cases` to those that are `left`. -/
program Rule.check (rule : Rule) (cases left : Cases) (streams : List Nat) : Bool :=
  fold (fun h finish cases => nodes rule.closes rule finish cases h) (·.same left) streams cases

/-- The case that matches every instance. -/
def root : Cases := .cons 0x060106 0x060106 10 .nil .nil

/-- The cases after the first `count`. -/
program Cases.drop (count : Nat) : Cases → Cases :=
  Nat.rec (motive := fun _ => Cases → Cases) (fun cases => cases)
    (fun _ again cases => cases.casesOn .nil fun _ _ _ _ rest => again rest) count

/-- The open cases at the end of a path. Its low byte counts its steps. Each step has seven bytes: the
number of the child that leads on, and the stream of the split. -/
program Rule.descend (rule : Rule) (path : Nat) : Cases :=
  Nat.rec (motive := fun _ => Nat → Cases → Cases) (fun _ cases => cases)
    (fun _ again path cases => cases.casesOn .nil fun first second fresh earlier rest =>
      again (path >>> 56) ((split rule first second fresh (path >>> 8) earlier rest).drop (path &&& 255)))
    (path &&& 255) (path >>> 8) root

end TdCert
