module
public import TdCert.Bounds
public import TdCert.Matcher
public import TdCert.Members

/-!
# Lists of exceptions, and trees that cite them

The tree of a list proves that each pair is within the bound or listed. A citing tree is one whose own list
is empty. The moves and the contraction of a leaf that cites take each of its instances to a smaller pair,
which the contracted words match. That pair is not listed, so it is within the bound of the cited list.
-/

@[expose] public section
namespace TdCert
open List

variable {f : Nat → Nat} {n m h x bound anchor count : Nat} {u w l r l' r' : Word} {p q : List Nat}
  {P : Pattern} {next : Nat → Bool} {list cited : Members}

theorem tokens_pack (small : Small u) (rest : Word) : tokens (pack u) rest = u ++ rest := by
  induction u with
  | nil => simp [tokens]
  | cons t u ih =>
    have head := and_255 _ ▸ small.head
    have tail : pack (t :: u) / 256 = pack u := (Nat.shiftRight_eq_div_pow _ 8).symm.trans small.tail
    rw [tokens, if_neg (by simp [-pack]), head, tail, ih (small_cons.1 small).2]
    cases t <;> simp

theorem unpack_pack (small : Small w) : unpack (pack w) = w := by
  generalize packed : pack w = word
  fun_induction unpack word generalizing w with
  | case1 => exact (pack_eq_zero.1 packed).symm
  | case2 word _ ih =>
    obtain ⟨l, r, rfl, low, high, -⟩ := small.cut 7
    subst packed
    rw [ih (small_append.1 small).2 high.symm, low, tokens_pack (small_append.1 small).1]

theorem unpack_code (small : Small w) : (unpack (code w)).dropLast = .point 0 :: w := by
  rw [code, unpack_pack (small_anchored.2 small), anchored, ← cons_append, dropLast_concat]

theorem cutBoth_eq (found : cutBoth u w h = some (x, (l, r), (l', r'))) :
    u = l ++ .point x :: r ∧ w = l' ++ .point x :: r' := by
  simp only [cutBoth] at found
  split at found
  case h_2 => contradiction
  rename_i here there
  simp only [Option.ite_none_right_eq_some, Option.some.injEq, Prod.mk.injEq] at found
  obtain ⟨rfl, rfl, ⟨rfl, rfl⟩, rfl, rfl⟩ := found
  exact ⟨by rw [← here, take_append_drop], by rw [← there, take_append_drop]⟩

/-- A point that has a point after it can be deleted from a word, and from the list that the word matches. -/
theorem Matches.delete {y : Nat} (matched : Matches f (l ++ .point x :: r) p) (zero : f anchor = 0)
    (nodup : (0 :: p).Nodup) (link : r.headD (.point anchor) = .point y) :
    f x ∈ p ∧ after (f x) (0 :: p) = f y ∧ Matches f (l ++ r) (p.erase (f x)) := by
  obtain ⟨a, _, rfl, ha, b, rfl, hb⟩ := matched.cut
  have absent : f x ∉ a := fun mem => (nodup_append.1 (nodup_cons.1 nodup).2).2.2 _ mem _ mem_cons_self rfl
  refine ⟨by simp, ?_, by simpa [erase_append_right _ absent] using ha.append hb⟩
  obtain _ | ⟨t, r⟩ := r <;> cases link
  · cases hb; exact after_eq (a := 0 :: a) (b := []) nodup (by simp [zero])
  · obtain ⟨b, rfl, -⟩ := hb; exact after_eq (a := 0 :: a) (b := b ++ [0]) nodup (by simp)

/-- A pair is within any bound of the smaller pair that its contracted words match. -/
theorem within_of_contract {u' w' : Word} (zero : f anchor = 0) (pair : Pair (m + count) p q)
    (current : Matches f u p) (target : Matches f w q) (found : contract anchor count u w h = some (u', w'))
    (smaller : ∀ p q, Pair m p q → Matches f u' p → Matches f w' q → Within bound p q) : Within bound p q := by
  induction count generalizing p q u w h with
  | zero => cases found; exact smaller p q pair current target
  | succ count ih =>
    obtain ⟨⟨x, ⟨l, r⟩, l', r'⟩, cut, step⟩ := Option.bind_eq_some_iff.1 found
    clear found
    obtain ⟨rfl, rfl⟩ := cutBoth_eq cut
    dsimp only at step
    split at step
    case h_2 => contradiction
    rename_i link link'
    obtain ⟨rfl, found⟩ := Option.ite_none_right_eq_some.1 step
    obtain ⟨mem, here, current⟩ := current.delete zero pair.nodup link
    obtain ⟨-, there, target⟩ := target.delete zero pair.symm.nodup link'
    exact Adjacent.within (here.trans there.symm) pair mem (ih (pair.erase mem) current target found)

theorem Matches.readFrom (matched : Matches f w p) (zero : f 0 = 0) (word : .point 0 :: w = l ++ .point x :: r) :
    ∃ p', ReadFrom (f x) (0 :: p) p' ∧ Matches f (r ++ l) p' := by
  have whole : Matches f (.point 0 :: w) (0 :: p) := ⟨p, by rw [zero], matched⟩
  obtain ⟨a, _, list, ha, b, rfl, hb⟩ := (word ▸ whole).cut
  exact ⟨_, ⟨a, b, list, rfl⟩, hb.append ha⟩

/-- The rule for a leaf that cites a list. -/
theorem closed_of_avoids {moves rest : Nat} (excepts : Excepts m rest cited) (valid : P.Valid)
    (ok : play (avoids (cited.index m) m count) (256 ^ moves) (code P.current) (code P.target) h next) :
    Closed (m + count) (Within (moves + rest)) P ∧ ∃ h, next h := by
  obtain ⟨k, -, Q, h, valid, leads, ok⟩ := play_leads valid ok
  simp only [avoids, unpack_code valid.current, unpack_code valid.target, Bool.and_eq_true, bne_iff_ne,
    Option.any_eq_true, Option.bind_eq_some_iff] at ok
  obtain ⟨⟨allowed, ⟨u, w⟩, ⟨⟨x, ⟨l, r⟩, l', r'⟩, cut, contracted⟩, unmatched⟩, more⟩ := ok
  have few : k ≤ moves := Nat.le_of_not_lt fun many => allowed (by
    rw [Nat.shiftRight_eq_div_pow, Nat.pow_mul]
    exact Nat.div_eq_of_lt (Nat.pow_lt_pow_right (by decide) many))
  refine ⟨fun f p q found => ?_, _, more⟩
  obtain ⟨p, q, found, back⟩ := leads _ f p q found
  obtain ⟨p', hp, current⟩ := found.current.matched.readFrom found.anchor (cutBoth_eq cut).1
  obtain ⟨q', hq, target⟩ := found.target.matched.readFrom found.anchor (cutBoth_eq cut).2
  refine (back rest (.of_reanchor found.pair hp hq ?_)).mono (by omega)
  refine within_of_contract (f := fun y => toAnchor (f x) (f y)) (anchor := x) (toAnchor_self _)
    (found.pair.reanchor hp hq) (current.map _) (target.map _) contracted
    fun p q pair current target => (excepts p q pair).resolve_right fun listed => ?_
  simp [Index.mayMatch_of_listed pair current target listed] at unmatched

theorem Matches.eq_map (matched : Matches f w p) (whole : countWildcards w = 0) : p = (labels w).map f := by
  fun_induction countWildcards w generalizing p with
  | case1 => exact matched
  | case2 => omega
  | case3 _ _ ih => obtain ⟨p, rfl, matched⟩ := matched; exact congrArg _ (ih matched whole)

/-- The rule for a listed leaf. -/
theorem closed_of_isListed (valid : P.Valid) (ok : isListed list (code P.current) (code P.target) h next) :
    Closed n (WithinOrListed bound list) P ∧ ∃ h, next h := by
  simp only [isListed, unpack_code valid.current, unpack_code valid.target, Bool.and_eq_true, beq_iff_eq] at ok
  obtain ⟨⟨⟨current, target⟩, listed⟩, more⟩ := ok
  refine ⟨fun f p q found => .inr ?_, _, more⟩
  have nodup := found.pair.symm.nodup
  rw [found.target.matched.eq_map target, ← found.anchor, ← map_cons] at nodup ⊢
  rw [found.current.matched.eq_map current, ← map_cons,
    positions_map nodup ((valid.labelled.1.trans valid.labelled.2.symm).cons 0).subset]
  exact Members.mem_of_has listed

/-- The tree of a closed list, a true ledger and a true cited list prove that the list has all exceptions. -/
theorem Reduces.excepts {table moves rest : Nat} {ledger : List (Nat × Nat)}
    (tree : Reduces (.listing n table list m cited moves) root .nil) (closed : list.isClosed n)
    (earlier : Excepts m rest cited) (sound : Sound ledger)
    (pays : m ≤ n ∧ moves + rest ≤ bound ∧
      ∀ k ≤ 72, owes table k ≠ 0 → k + upperBound (n - owes table k) ledger ≤ bound) :
    Excepts n bound list := by
  refine fun _ _ => tree.all ⟨⟨Nat.le_refl n, fun _ => rfl⟩, WithinOrListed.symmetric closed, fun valid ok => ?_⟩
  simp only [Rule.listing] at ok
  split at ok
  · exact (closed_of_leaf (fun k le allowed => ⟨_, sound.upperBound _, pays.2.2 k le allowed⟩) valid ok).imp
      (fun closed f p q found => .inl (closed f p q found)) id
  split at ok
  · have ⟨closed, more⟩ := closed_of_avoids earlier valid ok
    rw [Nat.add_sub_cancel' pays.1] at closed
    exact ⟨fun f p q found => .inl ((closed f p q found).mono pays.2.1), more⟩
  · exact closed_of_isListed valid ok

/-- The list that a tree cites if it has no other. -/
theorem Excepts.none : Excepts 0 0 #[] := (pairsWithin_self 0).excepts (Nat.le_refl 0)

theorem Members.isClosed_empty : Members.isClosed #[] n := by simp [isClosed]

end TdCert
