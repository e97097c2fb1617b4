//! Deoptimization: what happens when computed code redefines a procedure that compiled code calls directly.
//!
//! The compiler has relied on knowing each callee, both for its calls and to give variables slots. So from then on every
//! call goes by name, and every procedure is compiled anew from its text, as if `define` had made it. Calls that are in
//! progress go on in a copy of the old code, in which only the call instructions differ.

use super::procedures::Body;
use super::state::{CallSite, LogoRuntime};
use crate::bytecode::{Pools, ProcId, canonical};
use crate::diagnostic::ErrorKind;
use crate::vm::{Register, Trap, Value, runtime_error};

impl LogoRuntime<'_> {
    pub(super) fn deoptimize(&mut self) {
        self.vm.code = self.deoptimized_code.get_or_init(|| self.vm.code.with_slow_calls());
        for definition in self.procedures.values_mut() {
            definition.is_fixed = false;
            if let (Body::Compiled(_), Some(text)) = (definition.body, definition.text) {
                definition.body = Body::Text(text);
            }
        }
    }

    /// Runs a `Call` or a `TailCall` as a call of whatever its procedure's name means now.
    pub(super) fn call_by_name(&mut self, procedure: ProcId, first: Register, is_tail: bool) -> Result<(), Trap> {
        self.collect_if_due()?;
        self.call_site = CallSite { first, to: first };
        let name = canonical(self.vm.module.procedure_name(procedure));
        let inputs = self.inputs_of_call(procedure, first)?;
        let definition = self.procedures.get(&*name).copied().ok_or_else(|| self.unknown_procedure(&name))?;
        self.call(&name, definition, &inputs, is_tail).map(drop)
    }

    /// The inputs as they were written. The compiler has padded the optional ones with null, and made a list of the rest.
    fn inputs_of_call(&mut self, procedure: ProcId, first: Register) -> Result<Vec<Value>, Trap> {
        let exports = self.vm.module.symbols.as_ref().map_or(&[][..], |symbols| &symbols.exports);
        // The compiler exports all procedures in order, but the top level.
        let Some(export) = exports.get(procedure.index() - 1).filter(|export| export.procedure == procedure) else {
            return Err(runtime_error(ErrorKind::File, "the bytecode does not export its procedures in order"));
        };
        let mut inputs = self.vm.stack[self.vm.base + first as usize..][..export.signature.parameters()].to_vec();
        let rest = inputs.pop_if(|_| export.signature.has_rest);
        inputs.retain(|&input| input != Value::NULL);
        inputs.extend(self.list(rest.unwrap_or(Value::EMPTY))?);
        Ok(inputs)
    }
}
