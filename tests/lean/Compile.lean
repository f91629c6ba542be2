module
import Lean.Elab.Frontend

/-!
Compiles several modules in one process, with warnings as errors, because the WebAssembly build of
Lean takes far longer to start than to check a small module. The arguments are triples: the name of
a module, its source, and the file to compile it to.
-/

open Lean

unsafe def compile : List String → IO UInt32
  | name :: source :: output :: rest => do
    -- If this module fails, its importers must not find an earlier one of the same name.
    if ← System.FilePath.pathExists output then IO.FS.removeFile output
    enableInitializersExecution
    -- Each further thread would load the whole WebAssembly module again.
    let options := (({} : Options).setBool `warningAsError true).setBool `Elab.async false
    let result ← Elab.runFrontend (← IO.FS.readFile source) options name name.toName
      (oleanFileName? := some ⟨output⟩)
    IO.println (if result.isSome then "@accepted" else "@refused")
    (← IO.getStdout).flush
    compile rest
  | _ => pure 0

public unsafe def main (arguments : List String) : IO UInt32 := compile arguments
