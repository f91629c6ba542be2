module
public import TdCert.Lists

/-!
# The checker of lower bounds

Definitions only: `TdCert.Search` proves that it accepts no false bound. It shows that `k` moves do not
sort a permutation `p` of `n` items, by the norm, by the parity of inversions, or because that is known.
Before the last two it may pass to a smaller permutation, or to an image under a symmetry.

A hint is a number that holds a sequence of items, the first lowest. An item is its length in two
bytes, and then that many bytes.
-/

@[expose] public noncomputable section
namespace TdCert
open Quick
open scoped Operators ForKernel

/-- The first item of a hint. -/
def item (h : Nat) : Nat := h >>> 16 % 256 ^ (h &&& 0xffff)

/-- The items after the first. -/
def later (h : Nat) : Nat := h >>> 16 >>> (8 * (h &&& 0xffff))

/-- The bytes of the first item. -/
def bytes (h : Nat) : List Nat :=
  Nat.rec (fun _ => []) (fun _ again h => (h &&& 255) :: again (h >>> 8)) (h &&& 0xffff) (h >>> 16)

/-- The first item holds a count in two bytes, and that many items. Each is `read` where it starts. -/
def items {α : Type} (read : Nat → α) (h : Nat) : List α :=
  Nat.rec (fun _ => []) (fun _ again h => read h :: again (later h)) (item h &&& 0xffff) (item h >>> 16)

/-- Whether `test` holds of each number below `count`, from the greatest down, with an item for each. -/
def allBelow (test : (number item : Nat) → Bool) (count : Nat) : (h : Nat) → Bool :=
  Nat.rec (fun _ => true) (fun number again h => test number (item h) && again (later h)) count

/-- The successor of a point in the sorted order. -/
def rising (n x : Nat) : Nat := (x + 1) % (n + 1)

/-- The successor of a point in the order `0 :: p`. -/
def successor (p : List Nat) (x : Nat) : Nat :=
  fold (fun z again y => if y == x then z else again z) (fun _ => 0) p 0

/-! ## The norm -/

/-- The test of `byNorm` at the point `y`, whose successor is `z`. -/
def isApart (n chosen z : Nat) (next : Nat → Nat → Bool) (y owed : Nat) : Bool :=
  letI own := chosen >>> rising n y &&& 1
  own &&& chosen >>> z == 0 && next z (owed - own)

/-- Whether the norm is over `k`: more than `k` points are `chosen`, and no two of those are neighbours
on a cycle. A point is named by its successor in the sorted order. -/
def byNorm (n k : Nat) (p : List Nat) (chosen : Nat) : Bool :=
  fold (isApart n chosen) (isApart n chosen 0 fun _ owed => owed == 0) p 0 (k + 1)

/-! ## The parity of inversions

The quadratic form is held by its values on `n + 1` vectors, one bit each, and by the `row` of each
vector's products with the others. At first there is a unit vector for each point.
-/

/-- For each point x of `l`, the set of the points before it, from bit `width * x` on. -/
def earlierSets (width : Nat) (l : List Nat) : (seen : Nat) → Nat :=
  fold (fun x again seen => seen <<< (width * x) ||| again (seen ||| 1 <<< x)) (fun _ => 0) l

/-- Adds the `vectors` to a sum, whose products and value go to `next`. The value is the lowest bit. -/
def combine (n : Nat) (row : Nat → Nat) (values : Nat) (next : Nat → Nat → Bool) (vectors : List Nat) :
    (products value : Nat) → Bool :=
  fold (fun a again products value =>
    a ≤ n && again (products ^^^ row a) (value ^^^ (values ^^^ products) >>> a)) next vectors

/-- Whether the form is not 0 on any subspace of codimension `k`. Each round takes a sum e of value 0,
and a vector b whose product with it is 1, and goes on among the vectors whose product with e is 0. The
last takes a sum of value 1, or a plane that has no other value. An item lists b and the terms of e. -/
def eliminates (n k : Nat) : (row : Nat → Nat) → (values h : Nat) → Bool :=
  Nat.rec (fun row values h => combine n row values (fun _ value => bit value 0) (drop 1 (bytes h)) 0 0)
    (fun k again row values h =>
      letI b := h >>> 16 &&& 255
      combine n row values (fun e value => b ≤ n && (bit e b &&
        if bit value 0 then k == 0 && bit values b
        else again (fun c => row c ^^^ (if bit e c then row b else 0) ^^^ (if bit (row b) c then e else 0))
          (values ^^^ (if bit values b then e else 0) ^^^ (e &&& row b)) (later h))) (drop 1 (bytes h)) 0 0) k

/-- Whether the parity number is over `k`. -/
def byParity (n k : Nat) (p : List Nat) (h : Nat) : Bool :=
  eliminates n k (fun c => earlierSets (n + 1) (0 :: p) 0 >>> ((n + 1) * c) ^^^ 2 ^ c - 1) 0 h

/-! ## Parts and symmetries -/

/-- Whether the points are a cycle, in this order. -/
def isCycle (n : Nat) (p : List Nat) : List Nat → Bool :=
  List.rec false fun u m _ =>
    fold (fun x again s => rising n x == s && again (successor p x)) (· == rising n u) m (successor p u)

/-- The norm of these cycles. -/
def normOf : List (List Nat) → Nat := fold (fun cycle rest => rest + length cycle / 2) 0

/-- How many of them have an even length. -/
def evensOf : List (List Nat) → Nat := fold (fun cycle rest => rest + (length cycle - 1) % 2) 0

/-- Whether `kept` and `dropped` are all the cycles, with a norm of `k` or more; one of the two has odd
cycles only; and the points of `kept` are those of `keep`, which lie in at most two stretches. -/
def isPart (n k : Nat) (p : List Nat) (keep : Nat) (kept dropped : List (List Nat)) : Bool :=
  letI inside := fold append [] kept
  letI outside := fold append [] dropped
  letI stretches := fold (fun x again before => (if before then 0 else keep >>> x &&& 1) + again (bit keep x))
    (fun before => if before then 0 else keep &&& 1) (0 :: p) true
  all (isCycle n p) kept && (all (isCycle n p) dropped && (mask inside == keep &&
    (mask outside &&& keep == 0 && (keep ||| mask outside == 2 ^ (n + 1) - 1 &&
    (length inside + length outside == n + 1 && (k ≤ normOf kept + normOf dropped &&
    (evensOf kept * evensOf dropped == 0 && stretches ≤ 2)))))))

/-- The cyclic order `l`, read from just after `x`. -/
def readFrom (x : Nat) (l : List Nat) : List Nat :=
  append (List.rec [] (fun y rest again => if y == x then rest else again) l)
    (fold (fun y rest => if y == x then [] else y :: rest) [] l)

/-- The points of `0 :: p` that are kept, read from `x` and perhaps backwards, with their new names. -/
def image (keep x names : Nat) (backwards : Bool) (p : List Nat) : List Nat :=
  letI order := readFrom x (filter (bit keep) (0 :: p))
  map (fun y => names >>> (8 * y) &&& 255) (if backwards then reverse order else order)

/-- Passes to an image of some of the points. If they are a part, they must do with their own norm. The
items are: the point to read from, with a byte for exchanging the orders (1), reading backwards (2) and
a part (4); the points to keep; the new names; and a part's cycles, and the other cycles. -/
def view (h : Nat) (next : (n k : Nat) → List Nat → Bool) (n k : Nat) (p : List Nat) : Bool :=
  letI x := item h &&& 255
  letI keep := item (later h)
  letI image := image keep x (item (later (later h))) (bit (item h) 9)
  letI kept := items bytes (later (later (later h)))
  letI dropped := items bytes (later (later (later (later h))))
  letI current := image (if bit (item h) 8 then sorted n else p)
  letI target := image (if bit (item h) 8 then p else sorted n)
  x ≤ n && (bit keep x && (equal target (sorted (length current)) &&
    if bit (item h) 10 then isPart n k p keep kept dropped && next (length current) (normOf kept) current
    else next (length current) k current))

/-! ## Searches -/

/-- Whether `known` lists `p`, with `k` or more moves that do not sort it. -/
def isKnown (known : List (Nat × List Nat)) (k : Nat) (p : List Nat) : Bool :=
  fold (fun entry rest => if k ≤ entry.1 && equal entry.2 p then true else rest) false known

/-- Whether `k` moves do not sort `p`. If the hint's low byte is 0, the rest is for `byNorm`. Otherwise
an item of views follows, and then the hint for `byParity` if that byte is 1, or nothing if it is 3. -/
def refutes (known : List (Nat × List Nat)) (n k : Nat) (p : List Nat) (h : Nat) : Bool :=
  if h &&& 1 == 0 then byNorm n k p (h >>> 8)
  else fold view (fun n k p => if h &&& 2 == 0 then byParity n k p (later (h >>> 8)) else isKnown known k p)
    (items item (h >>> 8)) n k p

/-- Whether `k` moves sort `p` after none of the moves with the `count` starts from `first` on. The start
t leaves `t / n` items in place, and has a first block of `t % n + 1`. -/
def refutesMoves (known : List (Nat × List Nat)) (n k : Nat) (p : List Nat) (first count : Nat) : Nat → Bool :=
  allBelow (fun number =>
    letI i := (first + number) / n
    letI j := (first + number) % n + 1
    allBelow (fun l => refutes known n k (moved p i j (l + 1))) (n - i - j)) count

end TdCert
