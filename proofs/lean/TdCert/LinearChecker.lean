module
public import TdCert.Checker

/-!
# The checker of size-free trees

Definitions only, written as those of `TdCert.Checker` are. `TdCert.Linear` proves that it accepts no
false bound. A plain split is taken as a skip with no homes.
-/

@[expose] public section
namespace TdCert

/-- Each move must pay for `q / p` items. The base cases are the `width` sizes from `first` on. -/
structure Slope where
  q : Nat
  p : Nat
  first : Nat
  width : Nat

variable {α β : Type}

/-- `flat f l` is `l.flatMap f`. -/
def flat (f : α → List β) : List α → List β
  | [] => []
  | x :: l => mapOnto (fun y => y) (f x) (flat f l)

/-- Whether the list has `x`. -/
def has (x : Nat) : List Nat → Bool
  | [] => false
  | y :: l => Nat.beq x y || has x l

/-- Each way to put point `x` inside a wildcard, with whether that wildcard follows one of `homes`.
`inside` says whether the word does. -/
def marked (homes : List Nat) (x : Nat) : (inside : Bool) → Word → List (Bool × Word)
  | _, [] => []
  | inside, .run :: w =>
    (inside, .run :: .point x :: .run :: w) ::
      mapOnto (fun e => (e.1, .run :: e.2)) (marked homes x inside w) []
  | _, .point z :: w => mapOnto (fun e => (e.1, .point z :: e.2)) (marked homes x (has z homes) w) []

/-- The children of a skip in which the run is not empty. `word` gives the current word with some
tokens in place of the wildcard, and `x` is the next label. -/
def inhabited (word : Word → Word) (homes : List Nat) (x : Nat) (target : Word) : List Pattern :=
  let beyond (d : Bool × Word) : List Pattern :=
    bif d.1 then [] else [⟨x + 1, word [.run, .point x, .point (x + 1), .run], d.2⟩]
  let children (e : Bool × Word) : List Pattern :=
    bif e.1 then
      ⟨x, word [.run, .point x], e.2⟩ :: flat beyond (marked homes (x + 1) (has 0 homes) e.2)
    else [⟨x, word [.point x, .run], e.2⟩]
  flat children (marked homes x (has 0 homes) target)

/-- `middle` between two words, read from the right if `atRight`. -/
def between (left right : Word) (atRight : Bool) (middle : Word) : Word :=
  mapOnto (fun t => t) left
    (bif atRight then reverseOnto middle right else mapOnto (fun t => t) middle right)

/-- The children of a skip in the current word, for instances of size `least` or more. -/
def Pattern.skipChildren (P : Pattern) (least : Nat) (homes : List Nat) (position : Nat)
    (atRight : Bool) : Option (List Pattern) :=
  match skip position P.current with
  | .run :: rest =>
    let word := between (takeOnto position P.current []) rest atRight
    let others := inhabited word ((P.size + 1) :: homes) (P.size + 1) P.target
    bif hasRun (word []) then some (⟨P.size, word [], P.target⟩ :: others)
    else bif Nat.ble (P.size + 1) least then some others else none
  | _ => none

/-- The children of a skip in either word. -/
def Slope.children (slope : Slope) (split : Split) (homes : List Nat) (P : Pattern) :
    Option (List Pattern) :=
  match (bif split.onTarget then P.swap else P).skipChildren (slope.first + slope.width) homes
    split.position split.atRight with
  | some children => some (bif split.onTarget then mapOnto Pattern.swap children [] else children)
  | none => none

/-- The rule for a leaf: its moves leave from 1 to `width` adjacencies that pay for them. -/
def Slope.closes (slope : Slope) (P : Pattern) (current target : List Move) : Bool :=
  let found := Pattern.adjacencies ⟨P.size, play current P.current, play target P.target⟩
  let a := bif Nat.ble found slope.width then found else slope.width
  Nat.ble 1 a && Nat.ble (slope.q * lengthFrom (lengthFrom 0 target) current) (slope.p * a)

/-- Checks a whole tree in preorder, as `Goal.check` does. -/
def Slope.check (slope : Slope) : (cases : List Case) → List Node → Bool
  | cases, [] => agree Case.same cases []
  | [], _ :: _ => false
  | ⟨P, _⟩ :: cases, .leaf current target :: nodes =>
    bif slope.closes P current target then slope.check cases nodes else false
  | ⟨P, earlier⟩ :: cases, .repeat reading :: nodes =>
    bif reading.closes P earlier then slope.check cases nodes else false
  | ⟨P, earlier⟩ :: cases, .split split :: nodes =>
    match slope.children split [] P with
    | some children => slope.check (enqueue true cases earlier children) nodes
    | none => false
  | ⟨P, earlier⟩ :: cases, .skip split homes :: nodes =>
    match slope.children split homes P with
    | some children => slope.check (enqueue true cases earlier children) nodes
    | none => false
termination_by structural _ nodes => nodes

end TdCert
