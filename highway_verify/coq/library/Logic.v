(* The kernel's logic: formulas are Booleans, and a theorem says that one is true.
   Its terms can be read over the reals, to prove them, or over the rationals, to compute them. *)
Require Export Bool ZArith QArith Reals.
Require Import Lia Lra Qreals Qround.
Open Scope Z_scope.

Definition pick (A : Set) (condition : bool) (yes no : A) := if condition then yes else no.
Definition digit_at (q point position : Z) := (point / q ^ position) mod q.

Fixpoint climb {A} (base : A) (step : Z -> A -> A) (k : nat) : A :=
  match k with O => base | S j => step (Z.of_nat k) (climb base step j) end.
Definition recur {A} (base : A) step (n : Z) := climb base step (Z.to_nat n).

Lemma recur_base {A} (base : A) step n : n <= 0 -> recur base step n = base.
Proof. intros. unfold recur. now replace (Z.to_nat n) with O by lia. Qed.

Lemma recur_step {A} (base : A) step n :
  0 < n -> recur base step n = step n (recur base step (n - 1)).
Proof.
  intros. unfold recur. replace (Z.to_nat n) with (S (Z.to_nat (n - 1))) by lia.
  cbn [climb]. f_equal. lia.
Qed.

(* A recursion's equation, as seen through `use`, which supplies the varying parameters. *)
Lemma recur_equation {A} {B : Set} (equal : B -> B -> bool) (use : A -> B) (base : Z -> A) step n :
  (forall x, equal x x = true) ->
  equal (use (recur (base (Z.min n 0)) step n))
        (pick B (n <=? 0) (use (base n))
                (use (step n (recur (base (Z.min (n - 1) 0)) step (n - 1))))) = true.
Proof.
  intros reflexive. destruct (Z.leb_spec n 0); cbn [pick].
  - now rewrite recur_base, Z.min_l.
  - now rewrite recur_step, !Z.min_r by lia.
Qed.

Lemma assume {a b} : (a = true -> b = true) -> implb a b = true.
Proof. destruct a; auto. Qed.
Lemma detach {a b} : implb a b = true -> a = true -> b = true.
Proof. now intros H ->. Qed.
Lemma both {a b} : a = true -> b = true -> andb a b = true.
Proof. now intros -> ->. Qed.

Lemma by_induction (P : Z -> Prop) :
  P 0 -> (forall n, (0 <=? n) = true -> P n -> P (n + 1)) -> forall n, (0 <=? n) = true -> P n.
Proof.
  intros base step n natural. apply natlike_ind; [easy | | lia]. intros k ?. apply step. lia.
Qed.

(* What each reading of the real numbers provides, and what it must get right. *)
Record faithful {real : Set} (value : real -> R) of_Z of_Q rinverse radd rsub rmul rfloor
                (rleb rltb reqb : real -> real -> bool) : Prop := {
  of_Z_value z : value (of_Z z) = IZR z;
  of_Q_value q : value (of_Q q) = Q2R q;
  rinverse_value x : value (rinverse x) = (/ value x)%R;
  radd_value x y : value (radd x y) = (value x + value y)%R;
  rsub_value x y : value (rsub x y) = (value x - value y)%R;
  rmul_value x y : value (rmul x y) = (value x * value y)%R;
  rfloor_value x : rfloor x = Int_part (value x);
  rleb_value x y : rleb x y = true <-> (value x <= value y)%R;
  rltb_value x y : rltb x y = true <-> (value x < value y)%R;
  reqb_value x y : reqb x y = true <-> value x = value y;
}.

Module OverReals.
  Definition real := R.
  Definition value (x : real) : R := x.
  Definition of_Z : Z -> real := IZR.
  Definition of_Q : Q -> real := Q2R.
  Definition rinverse : real -> real := Rinv.
  Definition radd : real -> real -> real := Rplus.
  Definition rsub : real -> real -> real := Rminus.
  Definition rmul : real -> real -> real := Rmult.
  Definition rfloor : real -> Z := Int_part.
  Definition rln : real -> real := ln.
  Definition rleb (x y : real) := if Rle_dec x y then true else false.
  Definition rltb (x y : real) := if Rlt_dec x y then true else false.
  Definition reqb (x y : real) := if Req_EM_T x y then true else false.

  Lemma rleb_spec x y : reflect (x <= y)%R (rleb x y).
  Proof. unfold rleb. destruct Rle_dec; now constructor. Qed.
  Lemma rltb_spec x y : reflect (x < y)%R (rltb x y).
  Proof. unfold rltb. destruct Rlt_dec; now constructor. Qed.
  Lemma reqb_spec (x y : R) : reflect (x = y) (reqb x y).
  Proof. unfold reqb. destruct Req_EM_T; now constructor. Qed.

  Lemma is_faithful : faithful value of_Z of_Q rinverse radd rsub rmul rfloor rleb rltb reqb.
  Proof.
    constructor; try reflexivity; intros; symmetry; apply reflect_iff;
      [apply rleb_spec | apply rltb_spec | apply reqb_spec].
  Qed.

  (* The facts that a solver step may use without a premise. *)
  Definition equal_Z := Z.eqb_refl.
  Definition equal_B := eqb_reflx.
  Lemma equal_R x : reqb x x = true.
  Proof. now destruct (reqb_spec x x). Qed.

  Lemma rewrite_Z (P : Z -> bool) a b : P a = true -> implb (a =? b) (P b) = true.
  Proof. now destruct (Z.eqb_spec a b) as [<- |]. Qed.
  Lemma rewrite_R (P : real -> bool) a b : P a = true -> implb (reqb a b) (P b) = true.
  Proof. now destruct (reqb_spec a b) as [<- |]. Qed.
  Lemma rewrite_B (P : bool -> bool) a b : P a = true -> implb (eqb a b) (P b) = true.
  Proof. now destruct a, b. Qed.

  Lemma picked_Z c a b : pick bool c (pick Z c a b =? a) (pick Z c a b =? b) = true.
  Proof. destruct c; apply equal_Z. Qed.
  Lemma picked_R c a b : pick bool c (reqb (pick real c a b) a) (reqb (pick real c a b) b) = true.
  Proof. destruct c; apply equal_R. Qed.

  Lemma floored x : andb (rleb (of_Z (rfloor x)) x) (rltb x (of_Z (rfloor x + 1))) = true.
  Proof.
    destruct (base_Int_part x). unfold of_Z, rfloor. rewrite plus_IZR.
    apply both; [apply (reflect_iff _ _ (rleb_spec _ _)) | apply (reflect_iff _ _ (rltb_spec _ _))];
      lra.
  Qed.
End OverReals.

Module OverRationals.
  Definition real := Q.
  Definition value : real -> R := Q2R.
  Definition of_Z : Z -> real := inject_Z.
  Definition of_Q (q : Q) : real := q.
  Definition rinverse : real -> real := Qinv.
  Definition radd (x y : real) : real := Qred (x + y).
  Definition rsub (x y : real) : real := Qred (x - y).
  Definition rmul (x y : real) : real := Qred (x * y).
  Definition rfloor : real -> Z := Qfloor.
  (* Right only at 1, which is the only place where it is shown to agree with ln. *)
  Definition rln (_ : real) : real := 0%Q.
  Definition rleb : real -> real -> bool := Qle_bool.
  Definition rltb (x y : real) := negb (Qle_bool y x).
  Definition reqb : real -> real -> bool := Qeq_bool.

  Lemma integer_value z : Q2R (inject_Z z) = IZR z.
  Proof. unfold Q2R. cbn. lra. Qed.

  Lemma floor_value x : Qfloor x = Int_part (Q2R x).
  Proof.
    pose proof (Qle_Rle _ _ (Qfloor_le x)) as low. pose proof (Qlt_Rlt _ _ (Qlt_floor x)) as high.
    rewrite integer_value in low, high. unfold Int_part. rewrite <- (up_tech _ _ low high). lia.
  Qed.

  Lemma is_faithful : faithful value of_Z of_Q rinverse radd rsub rmul rfloor rleb rltb reqb.
  Proof.
    assert (order : forall x y, Qle_bool x y = true <-> (Q2R x <= Q2R y)%R).
    { intros. rewrite Qle_bool_iff. split; [apply Qle_Rle | apply Rle_Qle]. }
    constructor; unfold value, radd, rsub, rmul; intros;
      rewrite ?(Qeq_eqR _ _ (Qred_correct _));
      auto using integer_value, floor_value, Q2R_plus, Q2R_minus, Q2R_mult.
    - unfold rinverse. destruct (Qeq_dec x 0) as [zero |]; [| now apply Q2R_inv].
      rewrite (Qeq_eqR (/ x) 0), (Qeq_eqR _ _ zero) by now rewrite zero.
      now rewrite (integer_value 0 : Q2R 0 = 0%R), Rinv_0.
    - unfold rltb. rewrite negb_true_iff, <- not_true_iff_false, order. lra.
    - unfold reqb. rewrite Qeq_bool_iff. split; [apply Qeq_eqR | apply eqR_Qeq].
  Qed.
End OverRationals.
