module
public import TdCert.Program

/-!
# List functions for the kernel

Each equals a function of the core library, whose definition by `match` the kernel runs more slowly.
-/

@[expose] public noncomputable section
namespace TdCert

namespace Quick
section
open scoped Operators ForKernel

def append (l m : List Nat) : List Nat := fold .cons m l

def map (f : Nat → Nat) : List Nat → List Nat := fold (fun x => .cons (f x)) []

def filter (keep : Nat → Bool) : List Nat → List Nat :=
  fold (fun x rest => if keep x then x :: rest else rest) []

def all {α : Type} (test : α → Bool) : List α → Bool := fold (fun x rest => test x && rest) true

def length : List Nat → Nat := fold (fun _ count => count + 1) 0

def reverse (l : List Nat) : List Nat := fold (fun x again done => again (x :: done)) id l []

def take : Nat → List Nat → List Nat :=
  Nat.rec (fun _ => []) fun _ again => List.rec [] fun x rest _ => x :: again rest

def drop : Nat → List Nat → List Nat := Nat.rec id fun _ again => List.rec [] fun _ rest _ => again rest

def equal (l : List Nat) : List Nat → Bool :=
  fold (fun x again => List.rec false fun y rest _ => x == y && again rest) (List.rec true fun _ _ _ => false) l

/-- The list 1, ..., n. -/
def sorted (n : Nat) : List Nat := Nat.rec [] (fun left rest => (n - left) :: rest) n

def bit (x i : Nat) : Bool := x >>> i &&& 1 == 1

/-- The number whose bits are the members. -/
def mask : List Nat → Nat := fold (fun x rest => 1 <<< x ||| rest) 0

end

variable {l m : List Nat}

@[simp] theorem append_eq : append l m = l ++ m := by simp [append, fold_eq]

@[simp] theorem map_eq {f : Nat → Nat} : map f l = l.map f := by
  rw [map, fold_eq, List.map_eq_foldr]

@[simp] theorem filter_eq {keep : Nat → Bool} : filter keep l = l.filter keep := by
  simp only [filter, fold_eq, rec_eq_ite]
  induction l <;> simp [List.filter_cons, *]

@[simp] theorem all_eq {α : Type} {test : α → Bool} {l : List α} : all test l = l.all test := by
  simp only [all, fold_eq, rec_eq_ite]
  induction l <;> simp_all

@[simp] theorem length_eq : length l = l.length := by
  induction l with
  | nil => rfl
  | cons _ _ ih => exact congrArg (· + 1) ih

@[simp] theorem reverse_eq : reverse l = l.reverse := by
  show fold _ id l [] = l.reverseAux []
  generalize ([] : List Nat) = done
  induction l generalizing done with
  | nil => rfl
  | cons _ _ ih => exact ih _

@[simp] theorem take_eq : ∀ {k : Nat} {l : List Nat}, take k l = l.take k
  | 0, _ | _ + 1, [] => rfl
  | _ + 1, x :: _ => congrArg (x :: ·) take_eq

@[simp] theorem drop_eq : ∀ {k : Nat} {l : List Nat}, drop k l = l.drop k
  | 0, _ | _ + 1, [] => rfl
  | k + 1, _ :: l => drop_eq (k := k) (l := l)

@[simp] theorem equal_iff : ∀ {l m : List Nat}, equal l m ↔ l = m
  | [], [] | [], _ :: _ | _ :: _, [] => by simp [equal, fold]
  | x :: l, y :: m => by
    show Bool.rec (motive := fun _ => Bool) false (equal l m) (x.beq y) ↔ _
    simp [rec_eq_ite, equal_iff (l := l)]

@[simp] theorem sorted_eq {n : Nat} : sorted n = List.range' 1 n := by
  suffices ∀ k ≤ n, Nat.rec (motive := fun _ => List Nat) [] (fun left rest => (n - left) :: rest) k =
      List.range' (n - k + 1) k by simpa [sorted] using this n (Nat.le_refl n)
  intro k le
  induction k with
  | zero => rfl
  | succ k ih => simp only [ih (by omega), List.range'_succ, show n - (k + 1) + 1 = n - k by omega]

@[simp] theorem bit_eq {x i : Nat} : bit x i = x.testBit i := by
  rw [Bool.eq_iff_iff]
  unfold_program [bit]
  simp [Nat.testBit, Nat.and_comm 1]

@[simp] theorem testBit_mask {x : Nat} : (mask l).testBit x = decide (x ∈ l) := by
  unfold_program [mask, Nat.one_shiftLeft]
  induction l <;> simp [Nat.testBit_two_pow, eq_comm (a := x), *]

end Quick

/-- The list after a move: `i` elements stay, and the next `j` change places with the `k` after them. -/
def moved (l : List Nat) (i j k : Nat) : List Nat :=
  letI b := Quick.drop i l
  letI c := Quick.drop j b
  Quick.append (Quick.take i l) (Quick.append (Quick.take k c) (Quick.append (Quick.take j b) (Quick.drop k c)))

end TdCert
