module
public import TdCert.ListChecker

/-!
In a module that imports this one, `native_decide` runs the checker as machine code. `lakefile.toml` asks for that.
-/
