(* Each operator of the generated form agrees with the one that Statements.v writes for it. *)
Require Import Logic Lia ZifyBool Lra FunctionalExtensionality.
Require Statements.
Import Statements (decide, recursion).
Open Scope Z_scope.

Definition agree (b : bool) (P : Prop) := b = true <-> P.
Definition truth (P : Prop) := if decide P then true else false.

Lemma truth_ok P : agree (truth P) P.
Proof. unfold agree, truth. now destruct decide. Qed.

Lemma contradicts {b P} : agree b P -> b = false -> ~ P.
Proof. intros [_ H] -> holds. discriminate (H holds). Qed.

Section Propositions.
  Context {a b c : bool} {P Q : Prop}.
  Ltac cases := unfold agree; destruct a, b; cbn; intuition discriminate.

  Lemma true_ok : agree true True. Proof. easy. Qed.
  Lemma false_ok : agree false False. Proof. easy. Qed.
  Lemma not_ok : agree a P -> agree (negb a) (~ P).
  Proof. unfold agree. destruct a; cbn; intuition discriminate. Qed.
  Lemma and_ok : agree a P -> agree b Q -> agree (a && b) (P /\ Q). Proof. cases. Qed.
  Lemma or_ok : agree a P -> agree b Q -> agree (a || b) (P \/ Q). Proof. cases. Qed.
  Lemma implies_ok : agree a P -> agree b Q -> agree (implb a b) (P -> Q). Proof. cases. Qed.
  Lemma B_eq_ok : agree a P -> agree b Q -> agree (eqb a b) (P <-> Q). Proof. cases. Qed.
  Lemma and_regrouped : agree (a && (b && c)) P -> agree (a && b && c) P.
  Proof. now rewrite andb_assoc. Qed.
  Lemma or_regrouped : agree (a || (b || c)) P -> agree (a || b || c) P.
  Proof. now rewrite orb_assoc. Qed.
  Lemma curried : agree (implb a (implb b c)) P -> agree (implb (a && b) c) P.
  Proof. now destruct a. Qed.
End Propositions.

Lemma pick_ok {A : Set} {B} (related : A -> B -> Prop) {c P a a' b b'} :
  agree c P -> related a a' -> related b b' -> related (pick A c a b) (if decide P then a' else b').
Proof. unfold agree. destruct c, decide; cbn; intuition discriminate. Qed.

Lemma recursion_ok {A B} (related : A -> B -> Prop) {n n' base base' step step'} :
  n = n' -> related base base' ->
  (forall k k', k = k' -> forall a a', related a a' -> related (step k a) (step' k' a')) ->
  related (recur base step n) (recursion n' base' step').
Proof. intros <- ? H. unfold recur, recursion. induction (Z.to_nat n); [easy | now apply H]. Qed.

Lemma every_ok {holds P n n'} :
  (forall k k', k = k' -> agree (holds k) (P k')) -> n = n' ->
  agree (recur true (fun k earlier => earlier && holds (k - 1)) n) (forall k, 0 <= k < n' -> P k).
Proof.
  intros H <-. unfold agree, recur.
  transitivity (forall k, 0 <= k < Z.of_nat (Z.to_nat n) -> P k); [| split; intros A ? ?; apply A; lia].
  induction (Z.to_nat n) as [| j IH]; cbn [climb]; [split; easy || lia |].
  rewrite andb_true_iff, IH, (H _ (Z.of_nat j) : _ -> _ <-> _) by lia. split.
  - intros [earlier latest] k ?. destruct (Z.eq_dec k (Z.of_nat j)) as [-> |]; [easy |].
    apply earlier. lia.
  - intros A. split; intros; apply A; lia.
Qed.

Section Integers.
  Context {a a' b b' : Z} (A : a = a') (B : b = b').

  Lemma Z_add_ok : a + b = a' + b'. Proof. congruence. Qed.
  Lemma Z_sub_ok : a - b = a' - b'. Proof. congruence. Qed.
  Lemma Z_mul_ok : a * b = a' * b'. Proof. congruence. Qed.
  Lemma Z_neg_ok : 0 - a = - a'. Proof. now rewrite A. Qed.
  Lemma Z_square_ok : a * a = a' ^ 2. Proof. rewrite A. ring. Qed.
  Lemma Z_le_ok : agree (a <=? b) (a' <= b'). Proof. unfold agree. lia. Qed.
  Lemma Z_lt_ok : agree (a <? b) (a' < b'). Proof. unfold agree. lia. Qed.
  Lemma Z_eq_ok : agree (a =? b) (a' = b'). Proof. unfold agree. lia. Qed.
  Lemma Z_max_ok : pick Z (b <=? a) a b = Z.max a' b'.
  Proof. destruct (Z.leb_spec b a); cbn [pick]; lia. Qed.
  Lemma Z_min_ok : pick Z (a <=? b) a b = Z.min a' b'.
  Proof. destruct (Z.leb_spec a b); cbn [pick]; lia. Qed.
  Lemma Z_clamp_ok : Z.min a 0 = Z.min a' 0. Proof. now rewrite A. Qed.
  Lemma draw_ok {c c'} : c = c' -> digit_at a b c = Statements.draw a' b' c'.
  Proof. now intros <-; subst. Qed.
End Integers.

Section Reals.
  Context {real : Set} {value : real -> R} {of_Z of_Q rinverse radd rsub rmul rfloor rleb rltb reqb}
    (F : faithful value of_Z of_Q rinverse radd rsub rmul rfloor rleb rltb reqb).
  Open Scope R_scope.
  Ltac values := destruct F as [Z' Q' inv add sub mul fl le lt eq]; intros; subst; unfold agree;
    rewrite ?add, ?sub, ?mul, ?inv, ?fl, ?Z', ?Q'; auto.

  Lemma of_Z_ok {z z'} : z = z' -> value (of_Z z) = IZR z'. Proof using F. values. Qed.
  Lemma whole_ok z : value (of_Q (z # 1)) = IZR z.
  Proof using F. values. apply OverRationals.integer_value. Qed.
  Lemma ratio_ok z d : value (of_Q (z # d)) = IZR z / IZR (Z.pos d). Proof using F. values. Qed.

  Lemma inverse_ok {a a'} : value a = a' -> value (rinverse a) = / a'.
  Proof using F. values. Qed.
  Lemma floor_ok {a a'} : value a = a' -> rfloor a = Int_part a'.
  Proof using F. values. Qed.
  Lemma R_neg_ok {a a'} : value a = a' -> value (rsub (of_Z 0) a) = - a'.
  Proof using F. values. lra. Qed.
  Lemma R_square_ok {a a'} : value a = a' -> value (rmul a a) = a' ^ 2.
  Proof using F. values. lra. Qed.
  Lemma R_over_ok d {a a'} : value a = a' -> value (rmul a (of_Q (1 # d))) = a' / IZR (Z.pos d).
  Proof using F. values. unfold Q2R. cbn. lra. Qed.
  Lemma R_add_ok {a a' b b'} : value a = a' -> value b = b' -> value (radd a b) = a' + b'.
  Proof using F. values. Qed.
  Lemma R_sub_ok {a a' b b'} : value a = a' -> value b = b' -> value (rsub a b) = a' - b'.
  Proof using F. values. Qed.
  Lemma R_mul_ok {a a' b b'} : value a = a' -> value b = b' -> value (rmul a b) = a' * b'.
  Proof using F. values. Qed.
  Lemma R_div_ok {a a' b b'} : value a = a' -> value b = b' ->
    value (rmul a (rinverse b)) = a' / b'.
  Proof using F. values. Qed.
  Lemma R_le_ok {a a' b b'} : value a = a' -> value b = b' -> agree (rleb a b) (a' <= b').
  Proof using F. values. Qed.
  Lemma R_lt_ok {a a' b b'} : value a = a' -> value b = b' -> agree (rltb a b) (a' < b').
  Proof using F. values. Qed.
  Lemma R_eq_ok {a a' b b'} : value a = a' -> value b = b' -> agree (reqb a b) (a' = b').
  Proof using F. values. Qed.
  Lemma R_max_ok {a a' b b'} : value a = a' -> value b = b' ->
    value (pick real (rleb b a) a b) = Rmax a' b'.
  Proof using F. values.
    unfold Rmax. specialize (le b a). destruct (rleb b a), Rle_dec; cbn; intuition easy || lra.
  Qed.
  Lemma R_min_ok {a a' b b'} : value a = a' -> value b = b' ->
    value (pick real (rleb a b) a b) = Rmin a' b'.
  Proof using F. values.
    unfold Rmin. specialize (le a b). destruct (rleb a b), Rle_dec; cbn; intuition easy || lra.
  Qed.
End Reals.

Lemma ln_ok {a a'} : OverReals.value a = a' -> OverReals.value (OverReals.rln a) = ln a'.
Proof. now intros <-. Qed.

(* Over the rationals, the one logarithm that can be computed. *)
Lemma ln_one_ok {a a'} : OverRationals.value a = a' -> OverRationals.reqb a 1%Q = true ->
  OverRationals.value (OverRationals.rln a) = ln a'.
Proof.
  intros <- one%Qeq_bool_eq%Qreals.Qeq_eqR. unfold OverRationals.value.
  rewrite one, (OverRationals.integer_value 1 : Q2R 1 = 1%R), ln_1.
  apply (OverRationals.integer_value 0).
Qed.

(* Proves that two values or functions agree, where one is defined from the other. *)
Ltac by_definition :=
  repeat lazymatch goal with |- forall a b, _ =>
    let a := fresh "a" in let b := fresh "b" in let E := fresh "E" in intros a b E;
    assert (a = b) as <- by (repeat (apply functional_extensionality; intro); now apply E); clear E
  end;
  first [exact eq_refl | exact (truth_ok _) | exact (iff_refl _)].
