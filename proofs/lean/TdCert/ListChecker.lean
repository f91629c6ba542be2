module
public import TdCert.Matching
public import TdCert.Text

/-!
# The checker of leaves that are listed, or that cite a list

Definitions only: `TdCert.Exceptions` proves that they close no false leaf. Unlike the rest of the
checker they are written for the compiler, and the kernel never runs them.

Two spare bits in the first digit of a leaf tell its kind.

| Leaf | First digit | Then |
|---|---|---|
| Closed by a diameter | 1 to 3 | Moves and adjacencies, as in any case tree |
| One that cites | 5 to 7 | Moves, the point to read from, and each point that is contracted |
| Listed | 8 | Nothing |

A point takes two digits: its position in the first word, and in the second.
-/

@[expose] public section
namespace TdCert

/-! ## Lists -/

/-- The members of a list, in ascending order. Each is a permutation with 0 in front. -/
abbrev Members := Array (List Nat)

/-- The member that stands for two orders: the position in `m` of each point of `l`. -/
def positions (l m : List Nat) : List Nat := l.map (m.idxOf ·)

/-- The cyclic order `l`, read from `x`. -/
def rotateTo (x : Nat) (l : List Nat) : List Nat := x :: (l.drop (l.idxOf x + 1) ++ l.take (l.idxOf x))

/-- The cyclic order `l`, read backwards from its first point. -/
def backwards (l : List Nat) : List Nat := l.take 1 ++ l.tail.reverse

/-- What a member of size `n` becomes if both orders are read in another way. -/
def reread (n : Nat) (read : List Nat → List Nat) (member : List Nat) : List Nat :=
  positions (read member) (read (List.range (n + 1)))

/-- What it becomes if the orders are exchanged. -/
def inverse (n : Nat) (member : List Nat) : List Nat := positions (List.range (n + 1)) member

/-- What it becomes if they are read from each of the points. -/
def rotations (n : Nat) (member : List Nat) : List (List Nat) :=
  (List.range (n + 1)).map fun x => reread n (rotateTo x) member

namespace Members

/-- The classes of some permutations, and those of their inverses. Each line of `text` has one, with two
hexadecimal digits for each value. -/
def ofClasses (n : Nat) (text : String) : Members :=
  let named := (numbers text).map fun line => (List.range (n + 1)).reverse.map fun i => line >>> (8 * i) % 256
  let both := named ++ named.map (inverse n)
  let all := (both ++ both.map (reread n backwards)).flatMap (rotations n)
  (all.mergeSort fun l m => (compare l m).isLE).eraseReps.toArray

/-- Whether binary search finds `member` from `low` on, and before `high`. -/
def hasBetween (list : Members) (member : List Nat) (low high : Nat) : Bool :=
  let middle := (low + high) / 2
  if high ≤ low + 1 then list[low]? == some member
  else if (compare (list.getD middle []) member).isLE then list.hasBetween member middle high
  else list.hasBetween member low middle
termination_by high - low

def has (list : Members) (member : List Nat) : Bool := list.hasBetween member 0 list.size

/-- Whether the symmetries take each member to a member. -/
def isClosed (list : Members) (n : Nat) : Bool :=
  list.all fun member => (inverse n member :: reread n backwards member :: rotations n member).all list.has

end Members

/-! ## Sets of members -/

/-- Some members of a list, by their numbers. Bit k of a block b stands for number 60b + k. -/
inductive Candidates
  | nil
  | cons (block bits : Nat) (rest : Candidates)

/-- The number with `count` bits, of which bit k tells whether `first + k` passes the test. -/
@[specialize] def bitsWhere (test : Nat → Bool) (first : Nat) : (count : Nat) → Nat
  | 0 => 0
  | count + 1 =>
    let rest := bitsWhere test (first + 1) count
    rest + rest + (test first).toNat

/-- All members of a list, and for each position and value the blocks of those that have that value there. -/
structure Index where
  all : Candidates
  having : Array (Array (Array Nat))

def Members.index (list : Members) (n : Nat) : Index where
  all := (List.range ((list.size + 59) / 60)).foldr (.cons · (2 ^ 60 - 1)) .nil
  having := .ofFn fun (i : Fin (n + 1)) =>
    let values := list.map (·.getD i 0)
    .ofFn fun (j : Fin (n + 1)) => .ofFn fun (block : Fin ((list.size + 59) / 60)) =>
      bitsWhere (fun k => values[k]?.any (· == j.val)) (60 * block) 60

/-- Adds to `kept` the candidates that are in `blocks`. -/
def Candidates.keep (blocks : Array Nat) : (candidates kept : Candidates) → Candidates
  | .nil, kept => kept
  | .cons block bits rest, kept =>
    let both := bits &&& blocks.getD block 0
    rest.keep blocks (if both == 0 then kept else .cons block both kept)

/-! ## Matching -/

/-- Where a point of a word may lie in a list. It has `points` points and `wildcards` wildcards before it, and
the runs of those wildcards have from `least` to `most` elements in all. -/
structure Place where
  (points wildcards least most : Nat)

/-- The place, once it is known that the runs of the first `wildcards` wildcards have `total` elements. -/
@[inline] def Place.narrow (place : Place) (wildcards total : Nat) : Place :=
  { place with
    least := if wildcards ≤ place.wildcards then max place.least total else place.least
    most := if place.wildcards ≤ wildcards then min place.most total else place.most }

/-- Whether `test` holds for some total of the runs. -/
@[inline] def Place.any (place : Place) (test : Nat → Bool) : Bool :=
  (place.most + 1 - place.least).any fun more _ => test (place.least + more)

def countWildcards : Word → Nat
  | [] => 0
  | .run :: w => countWildcards w + 1
  | .point _ :: w => countWildcards w

/-- The label and the place of each point in the rest of a word, after some `points` and `wildcards`. The whole
word has `last` wildcards, whose runs have `slack` elements in all. -/
def placesFrom (last slack : Nat) : (points wildcards : Nat) → Word → List (Nat × Place)
  | _, _, [] => []
  | points, wildcards, .run :: w => placesFrom last slack points (wildcards + 1) w
  | points, wildcards, .point x :: w =>
    (x, ⟨points, wildcards, if wildcards = last then slack else 0, if wildcards = 0 then 0 else slack⟩) ::
      placesFrom last slack (points + 1) wildcards w

/-- The same, in an order of size `n`. Its anchor counts as a point before all others. -/
def places (n : Nat) (w : Word) : List (Nat × Place) :=
  placesFrom (countWildcards w) (n + countWildcards w - w.length) 1 0 w

/-- The number of ways to put a point into both orders. -/
@[inline] def choices (point : Place × Place) : Nat :=
  (point.1.most + 1 - point.1.least) * (point.2.most + 1 - point.2.least)

/-- A point with the fewest choices. -/
def tightest (best : Place × Place) : List (Place × Place) → Place × Place
  | [] => best
  | point :: rest =>
    if choices best ≤ 1 then best else tightest (if choices point < choices best then point else best) rest

/-- The other points, once the runs before `here` have `a` elements and those before `there` have `b`. -/
def narrowAll (here there : Place) (a b : Nat) : List (Place × Place) → List (Place × Place)
  | [] => []
  | point :: rest =>
    if point.1.points = here.points then narrowAll here there a b rest
    else (point.1.narrow here.wildcards a, point.2.narrow there.wildcards b) :: narrowAll here there a b rest

/-- Whether the points can all take places in one candidate. It tries each choice for one point, keeps the
candidates that have a point there, and goes on with the others. -/
def Index.search (index : Index) : (depth : Nat) → List (Place × Place) → Candidates → Bool
  | depth + 1, points@(first :: rest), candidates =>
    let (here, there) := tightest first rest
    here.any fun a => there.any fun b =>
      match candidates.keep ((index.having.getD (here.points + a) #[]).getD (there.points + b) #[]) .nil with
      | .nil => false
      | kept => index.search depth (narrowAll here there a b points) kept
  | _, _, candidates => candidates matches .cons ..

/-- The places in both words of each point. -/
def pairUp (theres heres : List (Nat × Place)) : List (Place × Place) :=
  heres.filterMap fun (x, here) => (theres.find? (·.1 == x)).map fun (_, there) => (here, there)

/-- False only if the two words match no member, in a list of size `n`. -/
def Index.mayMatch (index : Index) (n : Nat) (u w : Word) : Bool :=
  index.search n (pairUp (places n w) (places n u)) index.all

/-! ## Leaves -/

/-- The tokens of some bytes, and then `rest`. -/
def tokens (bytes : Nat) (rest : Word) : Word :=
  if bytes = 0 then rest
  else (if bytes % 256 = 1 then .run else .point ((bytes % 256 - 6) / 4)) :: tokens (bytes / 256) rest

/-- The word that a number stands for. Seven bytes fit a machine word. -/
def unpack (word : Nat) : Word := if word = 0 then [] else tokens (word % 2 ^ 56) (unpack (word >>> 56))
decreasing_by omega

/-- The points of the two words at the positions that the first two digits give, if they are the same. The
result has that point, and the tokens before and after it in each word. -/
@[inline] def cutBoth (u w : Word) (h : Nat) : Option (Nat × (Word × Word) × (Word × Word)) :=
  let digits := h &&& 0x7ff8
  let (i, j) := (digits / 8 % 64, digits / 512)
  match u.drop i, w.drop j with
  | .point x :: r, .point y :: r' => if x = y then some (x, (u.take i, r), (w.take j, r')) else none
  | _, _ => none

/-- Deletes the first points of `count` adjacencies, from words that are read from just after `anchor`. -/
def contract (anchor : Nat) : (count : Nat) → (u w : Word) → (h : Nat) → Option (Word × Word)
  | 0, u, w, _ => some (u, w)
  | count + 1, u, w, h => (cutBoth u w h).bind fun (_, (l, r), (l', r')) =>
    match r.headD (.point anchor), r'.headD (.point anchor) with
    | .point x, .point y => if x = y then contract anchor count (l ++ r) (l' ++ r') (h >>> 12) else none
    | _, _ => none

/-- The test of a leaf that cites, after its moves: with `count` adjacencies contracted, it matches no member
of a list of size `m`. `allowed` is 0 if there were too many moves. -/
def avoids (index : Index) (m count allowed : Nat) : Test := fun first second h next =>
  let contracted := (cutBoth (unpack first).dropLast (unpack second).dropLast h).bind
    fun (x, (l, r), (l', r')) => contract x count (r ++ l) (r' ++ l') (h >>> 12)
  allowed != 0 && contracted.any (fun (u, w) => !index.mayMatch m u w) && next (h >>> (12 * count + 12))

/-- The test of a listed leaf. -/
def isListed (list : Members) : Test := fun first second h next =>
  let (u, w) := ((unpack first).dropLast, (unpack second).dropLast)
  countWildcards u == 0 && countWildcards w == 0 && list.has (positions (labels u) (labels w)) && next (h >>> 6)

/-- The rule for size `n` whose leaves may owe what `table` says, or be members of `listed`, or cite a
list of size `m` after at most `moves` moves. -/
def Rule.listing (n table : Nat) (listed : Members) (m : Nat) (cited : Members) (moves : Nat) : Rule :=
  let cites := play (avoids (cited.index m) m (n - m)) (256 ^ moves)
  ⟨n, true, fun first second h next =>
    let kind := h &&& 96
    if kind = 0 then play adjacent table first second h next
    else if kind = 32 then cites first second h next
    else isListed listed first second h next⟩

end TdCert
