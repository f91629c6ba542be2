"""The rules of second_verifier.py. Names in quotes are sections of format-spec/SPEC.md."""
