(* What is claimed about "Approximation Algorithms for the Highway Problem under the Coupon Model". Theorems.v proves
   each claim at the end of this file, which needs only Coq's standard library. Arithmetic is real, and an integer
   stands for its real value (IZR). Under %Z, and in an argument that takes an integer, it is that of the integers. *)
Require Import ZArith Reals Classical_Prop.
Open Scope R_scope.
Coercion IZR : Z >-> R.

(* The standard library's axioms for the reals decide any proposition. *)
Definition decide (P : Prop) : {P} + {~ P} :=
  match ClassicalDedekindReals.sig_not_dec P with left H => left (NNPP P H) | right H => right H end.
Notation "'If' P 'then' a 'else' b" := (if decide P then a else b) (at level 200).

(* `base` for n <= 0, and then `step n` of the value at n - 1. *)
Fixpoint repeated {A} (base : A) (step : Z -> A -> A) (k : nat) : A :=
  match k with O => base | S j => step (Z.of_nat k) (repeated base step j) end.
Definition recursion {A} (n : Z) (base : A) step := repeated base step (Z.to_nat n).

(* Digit u of a point in base q. A uniform point below q^k gives k independent draws below q. *)
Definition draw (q point u : Z) : Z := ((point / q ^ u) mod q)%Z.
