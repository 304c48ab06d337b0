//! What a read of a variable gives.

use super::evaluate::Evaluator;
use super::value::Value;
use crate::reach::graph::At;
use crate::reach::source::summary::{FunctionId, Home, NodeId, Op, Side, VariableId};

/// A variable that is written in more places is not known.
pub const MOST_WRITES: usize = 6;

impl<'b> Evaluator<'_, 'b> {
    pub(super) fn variable(&self, at: At, variable: VariableId) -> Value<'b> {
        let summary = self.facts.bundle.summary(at);
        let declared = &summary[variable];
        match (declared.this_of, declared.parameter_of, &declared.writes[..]) {
            _ if variable == VariableId::EXPORTS => Value::Namespace(at.file),
            (Some(Home::Object(object)), ..) => match summary[object].side {
                Side::Instances => Value::Instance(at.to(summary[object].node)),
                _ => Value::Made(at.to(summary[object].node)),
            },
            (_, Some((function, position)), [_]) => self.parameter(at, function, position),
            (_, _, &[write]) if declared.is_initialised || self.facts.dominates(write, at) => {
                self.value(at.to(write))
            }
            (_, None, writes) if self.joins && (1..=MOST_WRITES).contains(&writes.len()) => {
                self.sparingly(|| self.any_write(at, variable))
            }
            _ => Value::Unknown,
        }
    }

    fn parameter(&self, at: At, function: FunctionId, position: u32) -> Value<'b> {
        let summary = self.facts.bundle.summary(at);
        let function = at.to(summary[function].node);
        let depth = self.frames.borrow().iter().rposition(|frame| frame.function == function);
        let Some(depth) = depth else {
            self.needs_caller.set(self.needs_caller.get().or(Some(function)));
            return self.settler(function, position);
        };
        self.is_recent();
        let call = self.frames.borrow()[depth].call;
        self.outside(depth, || self.argument(call, position as usize))
    }

    /// Evaluates with only the outermost calls known.
    pub(super) fn outside<T>(&self, depth: usize, evaluate: impl FnOnce() -> T) -> T {
        let inner = self.frames.borrow_mut().split_off(depth);
        let value = evaluate();
        self.frames.borrow_mut().extend(inner);
        value
    }

    /// What all the writes that can run have in common. Any of them may be of an earlier call.
    fn any_write(&self, at: At, variable: VariableId) -> Value<'b> {
        if self.joining.borrow().contains(&(at.file, variable)) {
            return Value::Unknown;
        }
        self.is_recent();
        self.joining.borrow_mut().push((at.file, variable));
        let declared = &self.facts.bundle.summary(at)[variable];
        let is_set = declared.is_initialised
            || declared.writes.iter().any(|&write| self.facts.dominates(write, at));
        let writes = declared.writes.iter().map(|&write| at.to(write));
        let value = self.outside(0, || self.any_of((!is_set).then_some(Value::Undefined), writes));
        self.joining.borrow_mut().pop();
        value
    }

    /// What `first` has in common with the values of those nodes that can run.
    pub(super) fn any_of(
        &self,
        first: Option<Value<'b>>,
        nodes: impl Iterator<Item = At>,
    ) -> Value<'b> {
        let mut common = first;
        for at in nodes.filter(|&at| self.skipped_by(at).is_none()) {
            let value = match self.facts.bundle.op(at) {
                Op::Return(NodeId::OTHER) => Value::Unknown,
                Op::Return(value) => self.value(at.to(value)),
                _ => self.value(at),
            };
            common = Some(common.map_or(value, |common| self.either(common, value)));
            if common == Some(Value::Unknown) {
                break;
            }
        }
        common.unwrap_or(Value::Unknown)
    }
}
