(* The kernel's axioms, proved: division, two facts about ln, and uniform draws.
   Each is stated as the kernel has it, with its variables in alphabetical order. *)
Require Import Logic List Lia Lra.
Import OverReals ListNotations.
Open Scope R_scope.

Lemma equation x y : x = y -> reqb x y = true.
Proof. apply reflect_iff, reqb_spec. Qed.
Lemma strictly x y : rltb x y = true -> x < y.
Proof. apply reflect_iff, rltb_spec. Qed.

Lemma reciprocal (x : R) : implb (negb (reqb x 0)) (reqb (x * (1 * / x)) 1) = true.
Proof. destruct (reqb_spec x 0); [easy |]. apply equation. unfold real. now field. Qed.

Lemma ln_of_product (x y : R) :
  implb (rltb 0 x && rltb 0 y) (reqb (ln (x * y)) (ln x + ln y)) = true.
Proof. apply assume. intros []%andb_prop. apply equation, ln_mult; now apply strictly. Qed.

Lemma ln_below_tangent (x : R) : implb (rltb 0 x) (rleb (ln x) (x - 1)) = true.
Proof.
  apply assume. intros positive%strictly. apply (reflect_iff _ _ (rleb_spec _ _)).
  pose proof (exp_ineq1_le (ln x)) as tangent. rewrite exp_ln in tangent; lra.
Qed.

Definition total (f : Z -> R) := recur 0 (fun k earlier => earlier + f (k - 1)%Z).
Definition power (q : Z) := recur 1%Z (fun _ earlier => (q * earlier)%Z).

Lemma recur_succ {A} (base : A) step n :
  (0 <= n)%Z -> recur base step (Z.succ n) = step (Z.succ n) (recur base step n).
Proof. intros. rewrite recur_step by lia. do 2 f_equal. lia. Qed.

Lemma total_succ f n : (0 <= n)%Z -> total f (Z.succ n) = total f n + f n.
Proof. intros. unfold total. rewrite recur_succ by easy. do 2 f_equal. lia. Qed.

Lemma power_is_pow q : forall n, (0 <= n)%Z -> power q n = (q ^ n)%Z.
Proof.
  apply natlike_ind; [easy |]. intros n ? IH. unfold power in *.
  now rewrite recur_succ, IH, Z.pow_succ_r.
Qed.

Lemma total_equal f g n : (forall k, (0 <= k < n)%Z -> f k = g k) -> total f n = total g n.
Proof.
  intros H. unfold total, recur. assert (bound : (Z.to_nat n <= Z.to_nat n)%nat) by easy.
  revert bound. generalize (Z.to_nat n) at 1 3 4.
  induction n0 as [| k IH]; [easy |]. intros. cbn [climb]. now rewrite IH, H by lia.
Qed.

Lemma total_scales c f n : total (fun k => c * f k) n = c * total f n.
Proof. unfold total, recur. induction (Z.to_nat n); cbn [climb]; lra. Qed.

Lemma total_adds f g n : total (fun k => f k + g k) n = total f n + total g n.
Proof. unfold total, recur. induction (Z.to_nat n); cbn [climb]; lra. Qed.

Lemma total_constant c : forall n, (0 <= n)%Z -> total (fun _ => c) n = IZR n * c.
Proof. apply natlike_ind; intros; [cbn | rewrite total_succ, succ_IZR by easy]; lra. Qed.

Lemma totals_exchange f n m :
  total (fun j => total (f j) m) n = total (fun k => total (fun j => f j k) n) m.
Proof.
  unfold total at 1 4, recur. induction (Z.to_nat n) as [| j IH]; cbn [climb].
  - unfold total, recur. induction (Z.to_nat m); cbn [climb]; lra.
  - now rewrite total_adds, IH.
Qed.

Lemma total_in_blocks f q : (0 <= q)%Z -> forall n, (0 <= n)%Z ->
  total f (q * n) = total (fun block => total (fun k => f (block * q + k)%Z) q) n.
Proof.
  intros ?. apply natlike_ind; [now rewrite Z.mul_0_r |]. intros n ? IH.
  rewrite total_succ, <- IH, Z.mul_succ_r, (Z.mul_comm q n) by easy.
  assert (0 <= n * q)%Z as start by nia. revert start. generalize (n * q)%Z. intros start ?.
  pattern q. apply natlike_ind; [rewrite Z.add_0_r; cbn; lra | | easy].
  intros. rewrite Z.add_succ_r, !total_succ by lia. lra.
Qed.

Section Draws.
  Variable q : Z.
  Hypothesis some_value : (1 <= q)%Z.

  Definition push (lowest : Z) (higher : Z -> Z) u := (if u =? 0 then lowest else higher (u - 1))%Z.

  Lemma digits_of_block block k u :
    (0 <= k < q)%Z -> digit_at q (block * q + k) u = push k (digit_at q block) u.
  Proof.
    intros. unfold push, digit_at. destruct (Z.eqb_spec u 0) as [-> |].
    - now rewrite Z.div_1_r, Z.add_comm, Z.mod_add, Z.mod_small by lia.
    - destruct (Z.ltb_spec u 0); [now rewrite !Z.pow_neg_r, !Zdiv_0_r by lia |].
      replace u with (Z.succ (u - 1)) at 1 by lia.
      assert (0 < q ^ (u - 1))%Z by (apply Z.pow_pos_nonneg; lia).
      now rewrite Z.pow_succ_r, <- Z.div_div, Z.div_add_l, (Z.div_small k), Z.add_0_r by lia.
  Qed.

  Definition ignores u (F : (Z -> Z) -> Z -> R) :=
    forall one other a, (forall v, v <> u -> one v = other v) -> F one a = F other a.

  (* A digit is uniform, whatever the other digits are. *)
  Lemma one_draw : forall n, (0 <= n)%Z -> forall u F, (0 <= u < n)%Z -> ignores u F ->
    IZR q * total (fun p => F (digit_at q p) (digit_at q p u)) (q ^ n)
    = total (fun p => total (F (digit_at q p)) q) (q ^ n).
  Proof.
    refine (natlike_ind _ _ _); [lia |]. intros n ? IH u F ? blind.
    rewrite Z.pow_succ_r, !total_in_blocks by (try apply Z.pow_nonneg; lia).
    destruct (Z.eq_dec u 0) as [-> |].
    - rewrite <- total_scales. apply total_equal. intros block _.
      assert (same : forall k a, (0 <= k < q)%Z ->
                F (digit_at q (block * q + k)) a = F (push 0 (digit_at q block)) a).
      { intros. apply blind. intros v ?. rewrite digits_of_block by easy.
        unfold push. now destruct (Z.eqb_spec v 0). }
      rewrite <- total_constant by lia. do 2 (apply total_equal; intros).
      now rewrite !same, digits_of_block.
    - set (G higher a := total (fun k => F (push k higher) a) q).
      assert (same : forall block k a, (0 <= k < q)%Z ->
                F (digit_at q (block * q + k)) a = F (push k (digit_at q block)) a).
      { intros. apply blind. intros. now apply digits_of_block. }
      etransitivity; [| etransitivity; [apply (IH (u - 1)%Z G) |]]; [f_equal | lia | |].
      + do 2 (apply total_equal; intros). rewrite same, digits_of_block by easy.
        unfold push at 2. now destruct (Z.eqb_spec u 0).
      + intros one other a agree. apply total_equal. intros. apply blind. intros v ?.
        unfold push. destruct (v =? 0)%Z; [easy | apply agree; lia].
      + apply total_equal. intros. unfold G. rewrite totals_exchange.
        do 2 (apply total_equal; intros). now rewrite same.
  Qed.

  Fixpoint over_tuples (positions : list Z) (value : list Z -> R) : R :=
    match positions with
    | [] => value []
    | _ :: rest => total (fun a => over_tuples rest (fun tuple => value (a :: tuple))) q
    end.

  Lemma many_draws n positions :
    (0 <= n)%Z -> Forall (fun u => 0 <= u < n)%Z positions -> NoDup positions -> forall value,
    IZR q ^ length positions * total (fun p => value (map (digit_at q p) positions)) (q ^ n)
    = IZR (q ^ n) * over_tuples positions value.
  Proof.
    intros ?. induction 1 as [| u rest ? ? IH]; intros different value; cbn [length pow map over_tuples].
    - rewrite total_constant by (apply Z.pow_nonneg; lia). lra.
    - inversion_clear different as [| ? ? is_new others].
      rewrite (Rmult_comm (IZR q)), Rmult_assoc.
      rewrite (one_draw n H u (fun digits a => value (a :: map digits rest))); [| easy |].
      + rewrite totals_exchange, <- !total_scales. apply total_equal. intros a _.
        now apply (IH others (fun tuple => value (a :: tuple))).
      + intros one other a agree. do 2 f_equal. apply map_ext_in. intros. apply agree. congruence.
  Qed.

  Lemma uniform_draws n positions value outcomes :
    (0 <= n)%Z -> Forall (fun u => 0 <= u < n)%Z positions -> NoDup positions ->
    IZR outcomes = IZR q ^ length positions ->
    total (fun p => 1 * / IZR (power q n) * value (map (digit_at q p) positions)) (power q n)
    = over_tuples positions value * / IZR outcomes.
  Proof.
    intros natural inside different ->. rewrite total_scales, power_is_pow by easy.
    assert (IZR q ^ length positions <> 0) as nonzero by (apply pow_nonzero, not_0_IZR; lia).
    apply (Rmult_eq_reg_l _ _ _) with (2 := nonzero).
    rewrite <- Rmult_assoc, (Rmult_comm _ (1 * _)), Rmult_assoc, many_draws by easy.
    field. split; [easy | apply not_0_IZR, Z.pow_nonzero; lia].
  Qed.
End Draws.

Definition mean q draws (f : Z -> R) :=
  total (fun p => 1 * / IZR (power q draws) * f p) (power q draws).
Notation "u 'below' n" := ((0 <=? u) && (u <? n))%Z (at level 30).
Notation "u 'differs' v" := (negb (u =? v))%Z (at level 30).

Ltac draws_at q draws positions value :=
  apply assume; intros H; apply equation;
  rewrite ?andb_true_iff, ?negb_true_iff, ?Z.leb_le, ?Z.ltb_lt, ?Z.eqb_neq in H;
  apply (uniform_draws q ltac:(lia) draws positions value);
  [lia | repeat apply Forall_cons; easy || lia | repeat constructor; cbn; lia
   | rewrite !mult_IZR; cbn; ring].
Notation "tuple @ k" := (nth k tuple 0%Z) (at level 5).

Lemma uniform_draws_2 draws q u1 u2 value :
  implb ((1 <=? q)%Z && u1 below draws && u2 below draws && u1 differs u2)
    (reqb (mean q draws (fun p => value (digit_at q p u1) (digit_at q p u2)))
          (total (fun a => total (value a) q) q * / IZR (q * q))) = true.
Proof. draws_at q draws [u1; u2] (fun t => value t@0 t@1). Qed.

Lemma uniform_draws_3 draws q u1 u2 u3 value :
  implb ((1 <=? q)%Z && u1 below draws && u2 below draws && u3 below draws
         && (u1 differs u2 && u1 differs u3 && u2 differs u3))
    (reqb (mean q draws (fun p => value (digit_at q p u1) (digit_at q p u2) (digit_at q p u3)))
          (total (fun a => total (fun b => total (value a b) q) q) q * / IZR (q * q * q))) = true.
Proof. draws_at q draws [u1; u2; u3] (fun t => value t@0 t@1 t@2). Qed.

Lemma uniform_draws_4 draws q u1 u2 u3 u4 value :
  implb ((1 <=? q)%Z && u1 below draws && u2 below draws && u3 below draws && u4 below draws
         && (u1 differs u2 && u1 differs u3 && u1 differs u4 && u2 differs u3 && u2 differs u4
             && u3 differs u4))
    (reqb (mean q draws (fun p => value (digit_at q p u1) (digit_at q p u2) (digit_at q p u3)
                                        (digit_at q p u4)))
          (total (fun a => total (fun b => total (fun c => total (value a b c) q) q) q) q
           * / IZR (q * q * q * q))) = true.
Proof. draws_at q draws [u1; u2; u3; u4] (fun t => value t@0 t@1 t@2 t@3). Qed.
