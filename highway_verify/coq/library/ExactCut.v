(* A routine that always returns a maximum cut has any ratio that is asked of it. *)
Require Import ZArith Reals Lia Lra.
Require Statements.
Import Statements (decide, recursion, repeated).
Open Scope R_scope.

Definition best_of (f : Z -> R) size :=
  recursion size 0%Z (fun k best => if Rle_dec (f best) (f (k - 1)%Z) then (k - 1)%Z else best).

Lemma one_point :
  (forall k, (0 <= k < 1)%Z -> 0 <= 1) /\ recursion 1 0 (fun _ earlier => earlier + 1) = 1.
Proof. split; [intros | change (0 + 1 = 1)]; lra. Qed.

Lemma count_is_not_negative (P : Z -> Prop) size :
  0 <= recursion size 0 (fun k earlier => earlier + if decide (P (k - 1)%Z) then 1 else 0).
Proof. unfold recursion. induction (Z.to_nat size); cbn [repeated]; [| destruct decide]; lra. Qed.

Lemma maximum_has_ratio f size a : (forall k, 0 <= f k) -> 2 <= a ->
  2 * recursion size (f 0%Z) (fun k earlier => Rmax earlier (f (k - 1)%Z))
  <= a * (0 + 1 * f (best_of f size)).
Proof.
  intros natural ?. replace (recursion _ _ _) with (f (best_of f size)).
  - specialize (natural (best_of f size)). nra.
  - unfold best_of, recursion. induction (Z.to_nat size) as [| k IH]; [easy |].
    cbn [repeated]. rewrite <- IH. unfold Rmax. now destruct Rle_dec.
Qed.
