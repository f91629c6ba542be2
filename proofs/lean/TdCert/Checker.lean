module

/-!
# The case-tree checker

Definitions only: `TdCert.Soundness` proves that the checker accepts no false bound, so nothing here
has to be trusted.
-/

@[expose] public section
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

/-- A way to read a pattern so that its earlier case number `index` covers it. That case's label x
stands for the point `names[x]`, so the words are read from the point `names[0]`. -/
structure Repeat where
  exchange : Bool
  mirror : Bool
  index : Nat
  names : List Nat

/-- A node of a case tree. A leaf lists its moves on each word. A skip, which only size-free trees
have, lists the points that its wildcards follow. -/
inductive Node
  | split (split : Split)
  | leaf (current target : List Move)
  | repeat (reading : Repeat)
  | skip (split : Split) (homes : List Nat)

/-- A pattern that needs proof, and those that its proof may take as proved, the latest first. -/
structure Case where
  pattern : Pattern
  earlier : List Pattern

/-- The claim TD(n) ≤ `bound`, and the pairs (m, b) with TD(m) ≤ b that its leaves may cite. Unless
the tree has `repeats`, the checker spares itself the earlier cases. -/
structure Goal where
  n : Nat
  bound : Nat
  repeats : Bool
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

/-- `reverseOnto l rest` is `l.reverse ++ rest`. -/
def reverseOnto : List α → List α → List α
  | [], rest => rest
  | x :: l, rest => reverseOnto l (x :: rest)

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

/-- The children of a split of either word. -/
def Split.children (split : Split) (n : Nat) (P : Pattern) : Option (List Pattern) :=
  match (bif split.onTarget then P.swap else P).children n split.position split.atRight with
  | some children => some (bif split.onTarget then mapOnto Pattern.swap children [] else children)
  | none => none

/-! ## Repeats -/

/-- Whether two tokens are the same. -/
def Token.same : Token → Token → Bool
  | .point x, .point y => Nat.beq x y
  | .run, .run => true
  | _, _ => false

/-- The cyclic word `passed.reverse ++ w`, read from just after the point `x` of `w`. -/
def rotate (x : Nat) : (passed w : Word) → Option Word
  | _, [] => none
  | passed, t :: w =>
    bif t.same (.point x) then some (mapOnto (fun t => t) w (reverseOnto passed []))
    else rotate x (t :: passed) w

/-- What follows point `x` in a word. Unless `loose`, it must be the first token. -/
def past (x : Nat) (loose : Bool) : Word → Option Word
  | [] => none
  | t :: w => bif t.same (.point x) then some w else bif loose then past x loose w else none

/-- The point that label `x` of the earlier case stands for. -/
def Repeat.name (reading : Repeat) (x : Nat) : Nat :=
  match skip x reading.names with
  | y :: _ => y
  | [] => 0

/-- Whether `general` becomes `special` when its labels are renamed and its wildcards are replaced by
runs of tokens. If `loose`, a wildcard comes before `general`. -/
def Repeat.covers (reading : Repeat) : (loose : Bool) → (general special : Word) → Bool
  | loose, [], special => loose || agree Token.same special []
  | _, .run :: general, special => reading.covers true general special
  | loose, .point x :: general, special =>
    match past (reading.name x) loose special with
    | some rest => reading.covers false general rest
    | none => false

/-- Whether `general` covers the word `w`, read in this direction and from this point. -/
def Repeat.fits (reading : Repeat) (general w : Word) : Bool :=
  match rotate (reading.name 0) [] (.point 0 :: bif reading.mirror then reverseOnto w [] else w) with
  | some image => reading.covers false general image
  | none => false

/-- The rule for a repeat: an earlier case covers both words of the image. -/
def Repeat.closes (reading : Repeat) (P : Pattern) (earlier : List Pattern) : Bool :=
  match skip reading.index earlier with
  | Q :: _ =>
    let P := bif reading.exchange then P.swap else P
    reading.fits Q.current P.current && reading.fits Q.target P.target
  | [] => false

/-! ## Trees -/

/-- Whether two patterns are the same. -/
def Pattern.same (P Q : Pattern) : Bool :=
  Nat.beq P.size Q.size && agree Token.same P.current Q.current && agree Token.same P.target Q.target

/-- Whether two cases are the same. -/
def Case.same (C D : Case) : Bool :=
  C.pattern.same D.pattern && agree Pattern.same C.earlier D.earlier

/-- Siblings as cases, followed by `cases`. Each is an earlier case of those after it. -/
def enqueue (repeats : Bool) (cases : List Case) : (earlier siblings : List Pattern) → List Case
  | _, [] => cases
  | earlier, P :: siblings =>
    ⟨P, earlier⟩ :: enqueue repeats cases (bif repeats then P :: earlier else earlier) siblings

/-- Checks a stretch of a tree in preorder. Each node takes the first open case: a leaf or a repeat
closes it, and a split replaces it with its children. The cases `left` must be those that are open at
the end. -/
def Goal.check (goal : Goal) (left : List Case) : (cases : List Case) → List Node → Bool
  | cases, [] => agree Case.same cases left
  | [], _ :: _ => false
  | ⟨P, _⟩ :: cases, .leaf current target :: nodes =>
    bif goal.closes P current target then goal.check left cases nodes else false
  | ⟨P, earlier⟩ :: cases, .repeat reading :: nodes =>
    bif reading.closes P earlier then goal.check left cases nodes else false
  | ⟨P, earlier⟩ :: cases, .split split :: nodes =>
    match split.children goal.n P with
    | some children => goal.check left (enqueue goal.repeats cases earlier children) nodes
    | none => false
  | _ :: _, .skip _ _ :: _ => false
termination_by structural _ nodes => nodes

/-- The case that matches every pair. -/
def root : Case := ⟨⟨0, [.run], [.run]⟩, []⟩

/-- The open cases at the end of a path, given as splits with the number of the child taken. -/
def descend (n : Nat) (repeats : Bool) : List (Split × Nat) → List Case → List Case
  | (split, child) :: path, ⟨P, earlier⟩ :: cases =>
    match split.children n P with
    | some children => descend n repeats path (skip child (enqueue repeats cases earlier children))
    | none => []
  | _, cases => cases

/-! ## Nodes as text

A large tree comes as a string, which Lean reads much faster than a term. The character with code
35 + d is the digit d, and line breaks mean nothing. The text is read from its end, so that the list
of nodes is built in order, and each node ends with its tag:

* a split is its position and the tag 2 · `onTarget` + `atRight`;
* a repeat is its m names, m, its index as two digits in base 64, and the tag
  4 + 2 · `exchange` + `mirror`;
* a skip is its m homes, m, its position, and the tag 8 + 2 · `onTarget` + `atRight`;
* a leaf is its j moves on the current word, j, its k moves on the target, and the tag 12 + k;
* a move is `offset`, `first` and `second`.
-/

/-- The digit at index `i`. -/
@[inline] def digit (text : ByteArray) (i : Nat) : Nat := (text.get! i).toNat - 35

/-- The `count` moves that start at index `i`. -/
def readMoves (text : ByteArray) (i : Nat) : (count : Nat) → List Move
  | 0 => []
  | count + 1 =>
    ⟨digit text i, digit text (i + 1), digit text (i + 2)⟩ :: readMoves text (i + 3) count

/-- The `count` digits that start at index `i`. -/
def readDigits (text : ByteArray) (i : Nat) : (count : Nat) → List Nat
  | 0 => []
  | count + 1 => digit text i :: readDigits text (i + 1) count

/-- The nodes before index `stop`, followed by `nodes`. -/
def readNodes (text : ByteArray) (nodes : List Node) : (fuel stop : Nat) → List Node
  | fuel + 1, i + 1 =>
    let tag := digit text i
    if text.get! i < 35 then readNodes text nodes fuel i
    else if tag < 4 then
      let split := ⟨Nat.ble 2 tag, digit text (i - 1), Nat.beq (tag % 2) 1⟩
      readNodes text (.split split :: nodes) fuel (i - 1)
    else if tag < 8 then
      let index := 64 * digit text (i - 2) + digit text (i - 1)
      let m := digit text (i - 3)
      let reading := ⟨Nat.ble 6 tag, Nat.beq (tag % 2) 1, index, readDigits text (i - 3 - m) m⟩
      readNodes text (.repeat reading :: nodes) fuel (i - 3 - m)
    else if tag < 12 then
      let split := ⟨Nat.ble 10 tag, digit text (i - 1), Nat.beq (tag % 2) 1⟩
      let m := digit text (i - 2)
      readNodes text (.skip split (readDigits text (i - 2 - m) m) :: nodes) fuel (i - 2 - m)
    else
      let k := tag - 12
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
