module

/-!
# The case-tree checker

Definitions only: `TdCert.Soundness` proves that the checker accepts no false bound, so nothing here
has to be trusted.

The section is `meta` so that importers can run it with `native_decide`. It calls no list function
of the core library, because the WebAssembly build of Lean has no compiled code for them.
-/

@[expose] public meta section
namespace TdCert

/-- A labelled point, or a wildcard that stands for a run of unlabelled points. -/
inductive Token
  | point (label : Nat)
  | run

/-- A cyclic word, written from just after point 0, which is left out. -/
abbrev Word := List Token

/-- Two words over the points 1, ..., `size`. -/
structure Pattern where
  size : Nat
  current : Word
  target : Word

/-- Keep `offset` elements in place, then exchange the next `first` with the `second` after them. -/
structure Move where
  offset : Nat
  first : Nat
  second : Nat

/-- Look into the wildcard at `position` of one word, from its left or its right end. -/
structure Split where
  onTarget : Bool
  position : Nat
  atRight : Bool

/-- A node of a case tree. A leaf lists its moves on each word. -/
inductive Node
  | split (split : Split)
  | leaf (current target : List Move)

/-- The claim TD(n) ≤ `bound`, and the pairs (m, b) with TD(m) ≤ b that its leaves may cite. -/
structure Goal where
  n : Nat
  bound : Nat
  ledger : List (Nat × Nat)

variable {α β : Type}

/-- `takeOnto k l rest` is `l.take k ++ rest`. -/
def takeOnto : Nat → List α → List α → List α
  | k + 1, x :: l, rest => x :: takeOnto k l rest
  | _, _, rest => rest

/-- `skip k l` is `l.drop k`. -/
def skip : Nat → List α → List α
  | k + 1, _ :: l => skip k l
  | _, l => l

/-- `mapOnto f l rest` is `l.map f ++ rest`. -/
def mapOnto (f : α → β) : List α → List β → List β
  | [], rest => rest
  | x :: l, rest => f x :: mapOnto f l rest

/-- `lengthFrom k l` is `k + l.length`. -/
def lengthFrom (k : Nat) : List α → Nat
  | [] => k
  | _ :: l => lengthFrom (k + 1) l

/-- Whether two lists agree, element by element. -/
def agree (same : α → α → Bool) : List α → List α → Bool
  | [], [] => true
  | x :: l, y :: m => same x y && agree same l m
  | _, _ => false

/-! ## Leaves -/

/-- The list after one move. -/
def Move.apply (move : Move) (l : List α) : List α :=
  let b := skip move.offset l
  let c := skip move.first b
  takeOnto move.offset l (takeOnto move.second c (takeOnto move.first b (skip move.second c)))

/-- The list after all the moves. -/
def play : List Move → List α → List α
  | [], l => l
  | move :: moves, l => play moves (move.apply l)

/-- Enters into `table`, for each point of `t :: w`, the token that follows it. -/
def successors (table : Array Token) : (t : Token) → (w : Word) → Array Token
  | .run, [] => table
  | .point x, [] => table.set! x (.point 0)
  | .run, t :: w => successors table t w
  | .point x, t :: w => successors (table.set! x t) t w

instance : Inhabited Token := ⟨.run⟩

/-- Whether `table` has point `y` as the successor of point `x`. -/
@[inline] def follows (table : Array Token) (x y : Nat) : Bool :=
  match table[x]! with
  | .point z => Nat.beq z y
  | .run => false

/-- Adds to `count` the points of `t :: w` that are followed by the same point in `table`. -/
def shared (table : Array Token) (count : Nat) : (t : Token) → (w : Word) → Nat
  | .run, [] => count
  | .point x, [] => bif follows table x 0 then count + 1 else count
  | .point x, t@(.point y) :: w => shared table (bif follows table x y then count + 1 else count) t w
  | _, t :: w => shared table count t w

/-- The adjacencies of a pattern. -/
def Pattern.adjacencies (P : Pattern) : Nat :=
  shared (successors (Array.replicate (P.size + 1) .run) (.point 0) P.target) 0 (.point 0) P.current

/-- The first bound on TD(m) in the ledger, or else m. -/
def upperBound (m : Nat) : List (Nat × Nat) → Nat
  | [] => m
  | (n, bound) :: ledger => bif Nat.beq n m then bound else upperBound m ledger

/-- The rule for a leaf: k moves leave a adjacencies, and k + TD(n - a) is within the bound. -/
def Goal.closes (goal : Goal) (P : Pattern) (current target : List Move) : Bool :=
  let a := Pattern.adjacencies ⟨P.size, play current P.current, play target P.target⟩
  Nat.ble (lengthFrom (lengthFrom (upperBound (goal.n - a) goal.ledger) target) current) goal.bound

/-! ## Splits -/

/-- Whether a word has a wildcard. -/
def hasRun : Word → Bool
  | [] => false
  | .run :: _ => true
  | .point _ :: w => hasRun w

/-- A word without its wildcards. -/
def dropRuns : Word → Word
  | [] => []
  | .run :: w => dropRuns w
  | t :: w => t :: dropRuns w

/-- Each way to put point `x` inside a wildcard, from left to right. -/
def placements (x : Nat) : Word → List Word
  | [] => []
  | .run :: w => (.run :: .point x :: .run :: w) :: mapOnto (.run :: ·) (placements x w) []
  | t :: w => mapOnto (t :: ·) (placements x w) []

/-- The pattern with these words. Once all `n` points are labelled, every run is empty. -/
def Pattern.of (n size : Nat) (current target : Word) : Pattern :=
  bif Nat.beq size n then ⟨size, dropRuns current, dropRuns target⟩ else ⟨size, current, target⟩

/-- The same pattern with its two words exchanged. -/
def Pattern.swap (P : Pattern) : Pattern := ⟨P.size, P.target, P.current⟩

/-- The children of a split of the current word, if there is a wildcard at that position. -/
def Pattern.children (P : Pattern) (n position : Nat) (atRight : Bool) : Option (List Pattern) :=
  match skip position P.current with
  | .run :: rest =>
    let x := P.size + 1
    let grown := takeOnto position P.current
      (bif atRight then .run :: .point x :: rest else .point x :: .run :: rest)
    let inhabited := mapOnto (Pattern.of n x grown) (placements x P.target) []
    let emptied := takeOnto position P.current rest
    some (bif hasRun emptied || Nat.beq P.size n then ⟨P.size, emptied, P.target⟩ :: inhabited
      else inhabited)
  | _ => none

/-- The children of a split, followed by `cases`. -/
def Split.apply (split : Split) (n : Nat) (P : Pattern) (cases : List Pattern) :
    Option (List Pattern) :=
  match (bif split.onTarget then P.swap else P).children n split.position split.atRight with
  | some children => some (mapOnto (fun C => bif split.onTarget then C.swap else C) children cases)
  | none => none

/-! ## Trees -/

/-- Whether two tokens are the same. -/
def Token.same : Token → Token → Bool
  | .point x, .point y => Nat.beq x y
  | .run, .run => true
  | _, _ => false

/-- Whether two patterns are the same. -/
def Pattern.same (P Q : Pattern) : Bool :=
  Nat.beq P.size Q.size && agree Token.same P.current Q.current && agree Token.same P.target Q.target

/-- Checks a stretch of a tree in preorder. Each node takes the first open case: a leaf closes it,
and a split replaces it with its children. The cases `left` must be those that are open at the end. -/
def Goal.check (goal : Goal) (left : List Pattern) : (cases : List Pattern) → List Node → Bool
  | cases, [] => agree Pattern.same cases left
  | [], _ :: _ => false
  | P :: cases, .leaf current target :: nodes =>
    bif goal.closes P current target then goal.check left cases nodes else false
  | P :: cases, .split split :: nodes =>
    match split.apply goal.n P cases with
    | some cases => goal.check left cases nodes
    | none => false
termination_by structural _ nodes => nodes

/-- The pattern that matches every pair. -/
def root : Pattern := ⟨0, [.run], [.run]⟩

/-- The open cases at the end of a path, given as splits with the number of the child taken. -/
def descend (n : Nat) : List (Split × Nat) → List Pattern → List Pattern
  | (split, child) :: path, P :: cases =>
    match split.apply n P cases with
    | some cases => descend n path (skip child cases)
    | none => []
  | _, cases => cases

/-! ## Nodes as text

A large tree comes as a string, which Lean reads much faster than a term. The character with code
35 + d is the digit d, and line breaks mean nothing. The text is read from its end, so that the list
of nodes is built in order, and each node ends with its tag:

* a split is its position and the tag 2 · `onTarget` + `atRight`;
* a leaf is its j moves on the current word, j, its k moves on the target, and the tag 4 + k;
* a move is `offset`, `first` and `second`.
-/

/-- The digit at index `i`. -/
@[inline] def digit (text : ByteArray) (i : Nat) : Nat := (text.get! i).toNat - 35

/-- The `count` moves that start at index `i`. -/
def readMoves (text : ByteArray) (i : Nat) : (count : Nat) → List Move
  | 0 => []
  | count + 1 =>
    ⟨digit text i, digit text (i + 1), digit text (i + 2)⟩ :: readMoves text (i + 3) count

/-- The nodes before index `stop`, followed by `nodes`. -/
def readNodes (text : ByteArray) (nodes : List Node) : (fuel stop : Nat) → List Node
  | fuel + 1, i + 1 =>
    let tag := digit text i
    if text.get! i < 35 then readNodes text nodes fuel i
    else if tag < 4 then
      let split := ⟨Nat.ble 2 tag, digit text (i - 1), Nat.beq (tag % 2) 1⟩
      readNodes text (.split split :: nodes) fuel (i - 1)
    else
      let k := tag - 4
      let target := i - 3 * k
      let j := digit text (target - 1)
      let current := target - 1 - 3 * j
      readNodes text (.leaf (readMoves text current j) (readMoves text target k) :: nodes) fuel current
  | _, _ => nodes

/-- The nodes that a text spells. -/
def decode (text : String) : List Node :=
  let bytes := text.toUTF8
  readNodes bytes [] bytes.size bytes.size

end TdCert
