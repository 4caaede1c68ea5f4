(* A proved checker for solver steps. A certificate derives the empty clause by resolution from
   the premises, the meaning of the connectives, and sums of products of inequalities. *)
Require Import Logic List Lia Lra Qreals EnvRing RingMicromega RMicromega.
Require BinList.
Import OverReals ListNotations.
Open Scope Z_scope.

Inductive expr :=
| Var (k : positive) | Int (z : Z) | Ratio (n : Z) (d : positive) | OfZ (a : expr)
| Add (a b : expr) | Sub (a b : expr) | Mul (a b : expr).

Inductive form :=
| Atom (k : positive) | Top | Not (a : form) | Ite (c a b : form)
| And (a b : form) | Or (a b : form) | Imp (a b : form) | Iff (a b : form)
| ZLe (a b : expr) | ZLt (a b : expr) | ZEq (a b : expr)
| RLe (a b : expr) | RLt (a b : expr) | REq (a b : expr).

Scheme Equality for positive.
Scheme Equality for Z.
Scheme Equality for expr.
Scheme Equality for form.

(* Clauses. *)

Definition literal := (bool * form)%type.
Definition clause := list literal.

Fixpoint signed (sign : bool) (f : form) : literal :=
  match f with Not a => signed (negb sign) a | _ => (sign, f) end.
Definition opposite (l : literal) : literal := (negb (fst l), snd l).
Definition same (l k : literal) := if eqb (fst l) (fst k) then form_beq (snd l) (snd k) else false.
Fixpoint among l (c : clause) :=
  match c with [] => false | k :: rest => if same l k then true else among l rest end.

Definition resolve (c d : clause) : clause :=
  match find (fun l => among (opposite l) c) d with
  | Some pivot =>
      let kept := filter (fun l => negb (same (opposite pivot) l)) c in
      filter (fun l => negb (same pivot l || among l kept)) d ++ kept
  | None => c
  end.

Definition gates (f : form) : list clause :=
  let yes := signed true in let no := signed false in
  match f with
  | Top => [[yes f]]
  | And a b => [[no f; yes a]; [no f; yes b]; [yes f; no a; no b]]
  | Or a b => [[yes f; no a]; [yes f; no b]; [no f; yes a; yes b]]
  | Imp a b => [[yes f; yes a]; [yes f; no b]; [no f; no a; yes b]]
  | Iff a b => [[no f; no a; yes b]; [no f; yes a; no b]; [yes f; no a; no b]; [yes f; yes a; yes b]]
  | Ite c a b =>
      [[no f; no c; yes a]; [no f; yes c; yes b]; [yes f; no c; no a]; [yes f; yes c; no b]]
  | ZEq a b => [[yes f; yes (ZLt a b); yes (ZLt b a)]]
  | REq a b => [[yes f; yes (RLt a b); yes (RLt b a)]]
  | _ => []
  end.

(* Inequalities, as the standard library's checker of polynomial identities takes them. *)

Fixpoint integer_polynomial (e : expr) : PExpr Q :=
  match e with
  | Var k => PEX (xO k)
  | Int z => PEc (inject_Z z)
  | Add a b => PEadd (integer_polynomial a) (integer_polynomial b)
  | Sub a b => PEsub (integer_polynomial a) (integer_polynomial b)
  | Mul a b => PEmul (integer_polynomial a) (integer_polynomial b)
  | _ => PEc (inject_Z 0)
  end.

Fixpoint polynomial (e : expr) : PExpr Q :=
  match e with
  | Var k => PEX (xI k)
  | Int z => PEc (inject_Z z)
  | Ratio n d => PEc (n # d)
  | OfZ a => integer_polynomial a
  | Add a b => PEadd (polynomial a) (polynomial b)
  | Sub a b => PEsub (polynomial a) (polynomial b)
  | Mul a b => PEmul (polynomial a) (polynomial b)
  end.

Definition normal (e : expr) := norm 0%Q 1%Q Qplus Qmult Qminus Qopp Qeq_bool (polynomial e).

Definition inequality (l : literal) : expr * Op1 :=
  match l with
  | (true, ZLe a b) | (false, ZLt b a) => (OfZ (Sub b a), NonStrict)
  | (true, ZLt a b) | (false, ZLe b a) => (OfZ (Sub (Sub b a) (Int 1)), NonStrict)
  | (true, ZEq a b) => (OfZ (Sub b a), Equal)
  | (true, RLe a b) | (false, RLt b a) => (Sub b a, NonStrict)
  | (true, RLt a b) | (false, RLe b a) => (Sub b a, Strict)
  | (true, REq a b) => (Sub b a, Equal)
  | _ => (Int 0, Equal)
  end.
Definition normal_inequality l : NFormula Q := (normal (fst (inequality l)), snd (inequality l)).

(* Certificates. *)

(* Only an equation, which then comes first, may be multiplied by Any term or a negative weight. *)
Inductive factor := Fact (k : Z) | Square (e : expr) | Any (e : expr).

Definition times (product : Psatz Q) (f : factor) :=
  match f with
  | Fact k => PsatzMulE product (PsatzIn Q (Z.to_nat k))
  | Square e => PsatzMulE product (PsatzSquare (normal e))
  | Any e => PsatzMulC (normal e) product
  end.
Definition summand (s : Z * list factor) :=
  let product := fold_left times (snd s) (PsatzC 1%Q) in
  let weight := inject_Z (fst s) in
  if 0 <? fst s then PsatzMulE (PsatzC weight) product else PsatzMulC (Pc weight) product.
Definition combination := fold_right (fun s => PsatzAdd (summand s)) (PsatzZ Q).

(* A number names a subformula, by its place in `subformulas`, and its sign negates it. *)
Inductive derivation :=
| Given (k : Z) | Earlier (k : Z) | Gate (formula k : Z)
| Products (facts : list Z) (summands : list (Z * list factor))
| Resolve (first second : derivation).
Infix ";;" := Resolve (at level 50, left associativity).

Definition Linear facts (weights : list Z) :=
  Products facts (combine weights (map (fun k => [Fact (Z.of_nat k)]) (seq 0 (length weights)))).

Fixpoint subformulas (f : form) (rest : list form) :=
  match f with
  | Not a => subformulas a rest
  | And a b | Or a b | Imp a b | Iff a b => f :: subformulas a (subformulas b rest)
  | Ite c a b => f :: subformulas c (subformulas a (subformulas b rest))
  | ZEq a b => f :: ZLt a b :: ZLt b a :: rest
  | REq a b => f :: RLt a b :: RLt b a :: rest
  | _ => f :: rest
  end.

Section Checking.
  Variables premises table : list form.
  Let trivial : clause := [(true, Top)].
  Let named (k : Z) : literal := (0 <? k, nth (Z.abs_nat k - 1) table Top).

  Fixpoint derived (earlier : list clause) (d : derivation) : clause :=
    match d with
    | Given k => [signed true (nth (Z.to_nat k) premises Top)]
    | Earlier k => nth (Z.to_nat k) earlier trivial
    | Gate f k => nth (Z.to_nat k) (gates (snd (named f))) trivial
    | Products facts summands =>
        if RWeakChecker (map normal_inequality (map named facts)) (combination summands)
        then map opposite (map named facts) else trivial
    | Resolve first second => resolve (derived earlier first) (derived earlier second)
    end.

  Fixpoint refutes (earlier : list clause) (certificate : list derivation) :=
    match certificate with
    | [] => match earlier with [] :: _ => true | _ => false end
    | d :: rest => refutes (derived earlier d :: earlier) rest
    end.
End Checking.

(* Meaning, and soundness. *)

Section Meaning.
  Variables (booleans : list bool) (integers : list Z) (reals : list real).

  Fixpoint integer_of (e : expr) : Z :=
    match e with
    | Var k => BinList.nth 0 k integers
    | Int z => z
    | Add a b => integer_of a + integer_of b
    | Sub a b => integer_of a - integer_of b
    | Mul a b => integer_of a * integer_of b
    | _ => 0
    end.

  Fixpoint real_of (e : expr) : real :=
    match e with
    | Var k => BinList.nth R0 k reals
    | Int z => of_Z z
    | Ratio n d => of_Q (n # d)
    | OfZ a => of_Z (integer_of a)
    | Add a b => radd (real_of a) (real_of b)
    | Sub a b => rsub (real_of a) (real_of b)
    | Mul a b => rmul (real_of a) (real_of b)
    end.

  Fixpoint truth_of (f : form) : bool :=
    match f with
    | Atom k => BinList.nth true k booleans
    | Top => true
    | Not a => negb (truth_of a)
    | Ite c a b => pick bool (truth_of c) (truth_of a) (truth_of b)
    | And a b => andb (truth_of a) (truth_of b)
    | Or a b => orb (truth_of a) (truth_of b)
    | Imp a b => implb (truth_of a) (truth_of b)
    | Iff a b => eqb (truth_of a) (truth_of b)
    | ZLe a b => integer_of a <=? integer_of b
    | ZLt a b => integer_of a <? integer_of b
    | ZEq a b => integer_of a =? integer_of b
    | RLe a b => rleb (real_of a) (real_of b)
    | RLt a b => rltb (real_of a) (real_of b)
    | REq a b => reqb (real_of a) (real_of b)
    end.

  Fixpoint entail (premises : list form) (goal : form) : Prop :=
    match premises with
    | [] => truth_of goal = true
    | p :: rest => truth_of p = true -> entail rest goal
    end.

  Let holds (l : literal) := eqb (fst l) (truth_of (snd l)).
  Let satisfied (c : clause) := existsb holds c = true.

  Lemma holds_signed f : forall sign, holds (signed sign f) = eqb sign (truth_of f).
  Proof.
    induction f; try reflexivity. intros. cbn. rewrite IHf. now destruct sign, (truth_of f).
  Qed.

  Lemma holds_opposite l : holds (opposite l) = negb (holds l).
  Proof. unfold holds. cbn. now destruct (fst l), (truth_of (snd l)). Qed.

  Lemma same_sound l k : same l k = true -> l = k.
  Proof.
    destruct l as [s f], k as [t g]. unfold same. cbn.
    destruct (eqb_spec s t); [| easy]. intros H. apply internal_form_dec_bl in H. congruence.
  Qed.

  Lemma among_sound l c : among l c = true -> In l c.
  Proof.
    induction c as [| k c]; cbn; [easy |]. destruct (same l k) eqn:E; auto.
    apply same_sound in E. auto.
  Qed.

  Lemma resolve_sound c d : satisfied c -> satisfied d -> satisfied (resolve c d).
  Proof.
    unfold resolve, satisfied. destruct find as [pivot |]; [| easy]. rewrite !existsb_exists.
    intros (l & in_c & l_holds) (k & in_d & k_holds).
    set (kept := filter _ c). destruct (same (opposite pivot) l) eqn:l_is_pivot.
    - apply same_sound in l_is_pivot. subst l. rewrite holds_opposite in l_holds.
      exists k. split; [apply in_or_app | easy]. rewrite filter_In.
      destruct (among k kept) eqn:is_kept; [auto using among_sound |].
      destruct (same pivot k) eqn:k_is_pivot; auto.
      apply same_sound in k_is_pivot. subst k. now rewrite k_holds in l_holds.
    - exists l. split; [apply in_or_app; right | easy]. apply filter_In. now rewrite l_is_pivot.
  Qed.

  Lemma gates_sound f : Forall satisfied (gates f).
  Proof.
    destruct f; cbn [gates]; repeat apply Forall_cons; try apply Forall_nil;
      unfold satisfied; cbn [existsb]; rewrite !holds_signed; cbn [truth_of].
    all: try solve [repeat destruct (truth_of _); reflexivity].
    - destruct (Z.eqb_spec (integer_of a) (integer_of b)), (Z.ltb_spec (integer_of a) (integer_of b)),
        (Z.ltb_spec (integer_of b) (integer_of a)); auto; lia.
    - destruct (reqb_spec (real_of a) (real_of b)), (rltb_spec (real_of a) (real_of b)),
        (rltb_spec (real_of b) (real_of a)); auto; lra.
  Qed.

  Let variables (k : positive) : R :=
    match k with xO k => IZR (integer_of (Var k)) | xI k => real_of (Var k) | xH => R0 end.

  Lemma integer_polynomial_value e :
    QReval_expr variables (integer_polynomial e) = IZR (integer_of e).
  Proof.
    induction e; try apply OverRationals.integer_value; cbn [integer_of];
      rewrite ?plus_IZR, ?minus_IZR, ?mult_IZR, <- ?IHe1, <- ?IHe2; reflexivity.
  Qed.

  Lemma polynomial_value e : QReval_expr variables (polynomial e) = real_of e.
  Proof.
    induction e; try apply OverRationals.integer_value; try apply integer_polynomial_value;
      cbn [real_of]; rewrite <- ?IHe1, <- ?IHe2; reflexivity.
  Qed.

  Lemma inequality_sound l : holds l = true -> Qeval_nformula variables (normal_inequality l).
  Proof.
    intros H. unfold normal_inequality, Qeval_nformula, eval_nformula, normal.
    rewrite <- (eval_pol_norm Rsor QSORaddon). fold QReval_expr. rewrite polynomial_value.
    apply eqb_prop in H. destruct l as [[] []]; cbn in H |- *; try reflexivity; unfold of_Z, rsub.
    all: try solve [apply IZR_le; lia | f_equal; lia].
    all: try solve [destruct (rleb_spec (real_of a) (real_of b)); easy || lra].
    all: try solve [destruct (rltb_spec (real_of a) (real_of b)); easy || lra].
    destruct (reqb_spec (real_of a) (real_of b)); easy || lra.
  Qed.

  Lemma products_sound facts :
    Refl.make_impl (Qeval_nformula variables) (map normal_inequality facts) False ->
    satisfied (map opposite facts).
  Proof.
    unfold satisfied. induction facts as [| l facts IH]; [easy |].
    cbn [map Refl.make_impl existsb]. rewrite holds_opposite.
    destruct (holds l) eqn:E; cbn [negb orb]; auto using inequality_sound.
  Qed.

  Lemma nth_sound {A} (P : A -> Prop) all default k : Forall P all -> P default -> P (nth k all default).
  Proof. rewrite Forall_forall. now destruct (nth_in_or_default k all default) as [| ->]; auto. Qed.

  Lemma refutes_sound premises table :
    Forall (fun p => truth_of p = true) premises ->
    forall certificate earlier, Forall satisfied earlier ->
    refutes premises table earlier certificate = true -> False.
  Proof.
    intros given. induction certificate as [| d rest IH]; intros earlier known; cbn [refutes].
    - now destruct known as [| []].
    - apply IH. constructor; [| easy]. induction d; cbn [derived].
      + unfold satisfied. cbn [existsb]. rewrite holds_signed.
        now rewrite (nth_sound _ _ Top (Z.to_nat k) given).
      + now apply nth_sound.
      + apply nth_sound; [apply gates_sound | easy].
      + destruct RWeakChecker eqn:E; [| easy]. eapply products_sound, RWeakChecker_sound, E.
      + now apply resolve_sound.
  Qed.

  Lemma entail_by_contradiction premises goal :
    (Forall (fun p => truth_of p = true) (Not goal :: premises) -> False) -> entail premises goal.
  Proof.
    induction premises as [| p rest IH]; cbn [entail]; intros H.
    - destruct (truth_of goal) eqn:E; [easy |]. destruct H. repeat constructor. cbn. now rewrite E.
    - intros. apply IH. inversion 1. auto.
  Qed.
End Meaning.

Definition follows premises goal := forall booleans integers reals,
  entail booleans integers reals premises goal.

(* `splits` are the atoms, beyond those of the step, on which the certificate takes cases. *)
Theorem certified premises goal splits certificate :
  refutes (Not goal :: premises) (fold_right subformulas [] (goal :: premises ++ splits))
          [] certificate = true -> follows premises goal.
Proof.
  intros H booleans integers reals. apply entail_by_contradiction. intros given.
  eapply refutes_sound; eauto.
Qed.

Tactic Notation "check" uconstr(splits) uconstr(certificate) :=
  refine (certified _ _ splits certificate _); vm_cast_no_check (eq_refl true).

(* When a step is used, its formulas are unfolded to the kernel's terms, and never the reverse. *)
Global Strategy expand
  [follows entail truth_of real_of integer_of BinList.nth BinList.jump List.hd List.tl].
