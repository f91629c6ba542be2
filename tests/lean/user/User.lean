import Theorems

/-! What a project that requires the export of TD(1) to TD(5) can prove from it. -/

open TdCert (TD distance oneLine)

example : TD 4 = TD 5 := TdCert.TD_4.trans TdCert.TD_5.symm

example (f : Fin 5 → Fin 5) (injective : f.Injective) : distance (oneLine f) ≤ 3 :=
  TdCert.TD_5_bijections.1 f injective

example : distance [3, 5, 1, 4, 2] ≤ 3 :=
  Nat.le_trans (TdCert.distance_le_TD (by decide)) TdCert.TD_5_le

example : oneLine (Fin.rev (n := 3)) = [3, 2, 1] := by decide
