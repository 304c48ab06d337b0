//! Bodies. Every branch is taken, so a list holds whatever any of them adds.

use std::mem::take;

use super::value::RECEIVER;
use super::{Evaluator, Frame, Value};
use crate::native::readers::lex::Language;
use crate::native::readers::source::Code;

const BRANCHES: [&str; 9] =
    ["if", "else", "guard", "try", "do", "catch", "finally", "synchronized", "get"];

impl<'a> Evaluator<'a> {
    /// What a body returns.
    pub fn run(&self, body: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let known = frame.locals.len();
        let language = frame.scope.language();
        let mut statements: Vec<_> = self.package.paid(body).statements(language).collect();
        let is_expression = |last: &mut Code<'_>| {
            matches!(language, Language::Swift | Language::Kotlin)
                && !(last.starts_any(&BRANCHES) && last.mentions("return"))
        };
        let last = statements.pop_if(is_expression);
        let mut returned = Value::Null;
        for statement in statements {
            returned = returned.or(self.statement(statement, frame));
        }
        if let Some(last) = last {
            returned = returned.or(self.value(last, frame));
        }
        frame.locals.truncate(known);
        returned
    }

    /// Runs one for its effect on the locals. Gives what it returns, which is `Null` for most.
    pub fn statement(&self, code: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        self.bounded(code.len() * (1 + frame.locals.len() / 8), || {
            if code.starts("return") {
                return self.value(code, frame);
            }
            if code.starts_any(&BRANCHES) {
                return self.branches(code, frame);
            }
            if code.starts("for") {
                return self.repeat(code.skip(1), frame);
            }
            match code.split_once(&["="]) {
                Some((target, value)) => self.assign(target, value, frame),
                None if self.change(code, frame) => {}
                None if code.mentions("return") => return Value::Unknown,
                None => lose_track(code, frame),
            }
            Value::Null
        })
    }

    /// Runs statements for their effect. Gives what a `return` among them gives.
    pub(super) fn block(&self, block: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let known = frame.locals.len();
        let statements = self.package.paid(block).statements(frame.scope.language());
        let returned =
            statements.fold(Value::Null, |so_far, next| so_far.or(self.statement(next, frame)));
        frame.locals.truncate(known);
        returned
    }

    fn branches(&self, mut code: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let mut returned = Value::Null;
        while !code.is_empty() {
            while code.eat_any(&BRANCHES) {}
            if frame.scope.language() == Language::Swift {
                code.until(|rest| rest.starts("{"));
            }
            code.group(b'(');
            let block = code.group(b'{').unwrap_or_else(|| code.until(|rest| rest.starts("else")));
            returned = returned.or(self.block(block, frame));
        }
        returned
    }

    fn repeat(&self, mut code: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let header = code.group(b'(').unwrap_or_else(|| code.until(|rest| rest.starts("{")));
        let block = code.group(b'{').unwrap_or(code);
        let parts = header.split_once(&["in"]).or_else(|| header.split_once(&[":"]));
        let (variable, list) = parts.unwrap_or_default();
        self.value(list, frame).items().into_iter().fold(Value::Null, |returned, item| {
            let known = frame.locals.len();
            frame.bind(self.package.paid(variable), item);
            let returned = returned.or(self.block(block, frame));
            frame.locals.truncate(known);
            returned
        })
    }

    fn assign(&self, mut target: Code<'a>, code: Code<'a>, frame: &mut Frame<'a>) {
        let written = target;
        let first = target.word().unwrap_or_default();
        let value = match target.group(b'[').filter(|key| !key.is_empty()) {
            Some(key) => self.entry(key, code, frame),
            None => self.value(code, frame),
        };
        let is_change = target.is_empty() || target.starts("+");
        match frame.local(first).filter(|_| is_change) {
            Some(list @ Value::List(_)) => *list = take(list).plus(value),
            Some(local) if target.is_empty() => *local = take(local).or(value),
            Some(local) => *local = Value::Unknown,
            None => {
                if !matches!(value, Value::List(_)) {
                    lose_track(code, frame);
                }
                let (named, _) = written.split_once(&[":"]).unwrap_or((written, code));
                frame.locals.extend(named.words().next_back().map(|name| (name, value)));
            }
        }
    }

    /// Runs a call on a local list, or a `forEach`. Gives whether it was one.
    fn change(&self, code: Code<'a>, frame: &mut Frame<'a>) -> bool {
        let mut rest = code;
        let message = rest.group(b'[');
        let mut rest = message.unwrap_or(code);
        let Some(call) = rest.call() else { return false };
        let name = if call.is_bare() { call.name } else { RECEIVER };
        let Some(local @ Value::List(_)) = frame.local(name) else {
            let is_loop = code.trees().any(|tree| tree.starts("forEach"));
            return is_loop
                && matches!(self.value(code, frame), Value::List(items) if !items.is_empty());
        };
        let (list, is_own) = (take(local), call.is_bare());
        let changed = match message {
            Some(_) => self.send(list, rest, frame),
            None if is_own => self.chain(list, rest, frame),
            None => {
                let first = self.member(list, &call, frame);
                self.chain(first, rest, frame)
            }
        };
        if let Some(local) = frame.local(name) {
            *local = match changed {
                list @ Value::List(_) => list,
                _ => Value::List(vec![Value::Unknown]),
            };
        }
        true
    }
}

/// Code that is not understood may add to the lists that it mentions.
fn lose_track(code: Code<'_>, frame: &mut Frame<'_>) {
    for (name, value) in &mut frame.locals {
        if let Value::List(items) = value
            && (code.mentions(name) || *name == RECEIVER && code.mentions("put"))
        {
            items.push(Value::Unknown);
        }
    }
}
