"""Writes the audit's theorems as a Coq project. Nothing here is trusted: Coq checks it all."""
