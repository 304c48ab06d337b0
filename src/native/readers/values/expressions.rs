//! Literals, operators and chains of calls.

use super::{Entry, Evaluator, Frame, Value};
use crate::native::readers::lex::{Kind, Language, Part};
use crate::native::readers::source::{Call, Code};

impl<'a> Evaluator<'a> {
    pub fn value(&self, code: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        self.bounded(code.len() + frame.locals.len(), || self.operation(code, frame))
    }

    pub fn text(&self, code: Code<'a>, frame: &mut Frame<'a>) -> Option<String> {
        self.value(code, frame).text()
    }

    pub(super) fn entry(&self, key: Code<'a>, code: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let (key, value) = (self.value(key, frame), self.value(code, frame));
        Value::Entry(Box::new(Entry { key, value, code, file: frame.scope.file }))
    }

    fn operation(&self, mut code: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        if frame.scope.language() == Language::Kotlin && code.eat_all(&["return", "@"]) {
            code.word();
        }
        while code.eat_any(&["return", "try", "new", "*"]) {}
        if let Some((key, value)) = code.split_once(&["to"]) {
            return self.entry(key, value, frame);
        }
        if code.eat("if") && code.group(b'(').is_some() {
            let (then, otherwise) = code.split_once(&["else"]).unwrap_or((code, Code::default()));
            return self.value(then, frame).or(self.value(otherwise, frame));
        }
        let fallback = code.split_once(&["?", ":"]).or_else(|| code.split_once(&["?", "?"]));
        if let Some((first, second)) = fallback {
            return self.value(first, frame).or(self.value(second, frame));
        }
        if let Some((_, branches)) = code.split_once(&["?"])
            && let Some((then, otherwise)) = branches.split_once(&[":"])
        {
            return self.value(then, frame).or(self.value(otherwise, frame));
        }
        let terms = code.split("+").map(|mut term| {
            let first = self.primary(&mut term, frame);
            self.chain(first, term, frame)
        });
        terms.reduce(Value::plus).unwrap_or_default()
    }

    fn primary(&self, code: &mut Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let is_literal = code.eat("@") || frame.scope.language() != Language::C;
        let sign = if code.eat("-") { -1.0 } else { 1.0 };
        if let Some(call) = code.call() {
            // Java's `new String[] {…}`.
            if code.group(b'[').is_some() {
                let elements = code.group(b'{');
                return elements
                    .map_or(Value::Unknown, |elements| self.collection(elements, frame));
            }
            return self.reference(&call, frame);
        }
        let Some(mut tree) = code.tree() else { return Value::Unknown };
        match (tree.0[0].kind, tree.mark()) {
            (Kind::Text(Part::Whole, _), _) => Value::Text(tree.0[0].value()),
            (Kind::Text(Part::First, _), _) => self.interpolated(tree, frame),
            (Kind::Number, _) => {
                number(tree.0[0].text).map_or(Value::Unknown, |n| Value::Number(sign * n))
            }
            (_, open @ (b'(' | b'[' | b'{')) => {
                let inside = tree.group(open).unwrap_or_default();
                let has_closures =
                    matches!(frame.scope.language(), Language::Swift | Language::Kotlin);
                match open {
                    // A cast.
                    b'(' if !code.is_empty() && !b".?!".contains(&code.mark()) && !has_closures => {
                        self.value(std::mem::take(code), frame)
                    }
                    b'(' => self.value(inside, frame),
                    b'[' if !is_literal => self.message(inside, frame),
                    b'{' if has_closures => {
                        code.group(b'(');
                        self.run(inside, frame)
                    }
                    _ => self.collection(inside, frame),
                }
            }
            _ => Value::Unknown,
        }
    }

    fn interpolated(&self, tree: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let is_fixed = |rest: Code<'_>| {
            rest.0
                .first()
                .is_some_and(|token| matches!(token.kind, Kind::Text(Part::Middle | Part::Last, _)))
        };
        let (mut text, mut rest) = (Value::Text(tree.0[0].value()), tree.skip(1));
        while !rest.is_empty() {
            let inserted = self.value(rest.until(is_fixed), frame);
            let fixed = rest.tree().map(|part| part.0[0].value()).unwrap_or_default();
            text = text.plus(inserted).plus(Value::Text(fixed));
        }
        text.text().map_or(Value::Unknown, Value::Text)
    }

    /// The inside of a list or dictionary literal.
    fn collection(&self, inside: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let elements = inside.split(",").filter(|element| !element.starts(":"));
        let items = elements.map(|element| match element.split_once(&[":"]) {
            Some((key, value)) => self.entry(key, value, frame),
            None => self.value(element, frame),
        });
        Value::List(items.collect())
    }

    /// Objective-C's `[receiver selector:argument]`.
    fn message(&self, mut inside: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let start = inside;
        inside.eat("@");
        inside.tree();
        while inside.eat(".") {
            inside.tree();
        }
        let receiver = self.value(start.before(inside), frame);
        self.send(receiver, inside, frame)
    }

    pub(super) fn send(
        &self,
        receiver: Value<'a>,
        mut message: Code<'a>,
        frame: &mut Frame<'a>,
    ) -> Value<'a> {
        let Some(name) = message.word() else { return Value::Unknown };
        message.eat(":");
        match (receiver, message.split_once(&["forKey", ":"])) {
            (list @ Value::List(_), Some((value, key))) => list.plus(self.entry(key, value, frame)),
            (receiver, _) => self.member(
                receiver,
                &Call { name, arguments: Some(message), ..Call::default() },
                frame,
            ),
        }
    }

    /// Applies the members and calls that follow a value.
    pub(super) fn chain(
        &self,
        mut value: Value<'a>,
        mut rest: Code<'a>,
        frame: &mut Frame<'a>,
    ) -> Value<'a> {
        loop {
            while rest.eat_any(&["?", "!"]) {}
            if rest.is_empty() || rest.starts("as") {
                return value;
            }
            // Swift's `[String: Any]()`.
            if rest.group(b'(').is_some_and(Code::is_empty) && matches!(value, Value::List(_)) {
                return self.bounded(0, || self.chain(Value::List(Vec::new()), rest, frame));
            }
            let is_member = rest.eat(".") || rest.eat_all(&[":", ":"]);
            rest.angles();
            match rest.call() {
                Some(call) if is_member => value = self.member(value, &call, frame),
                _ => return Value::Unknown,
            }
        }
    }
}

fn number(text: &str) -> Option<f64> {
    let digits = text.replace(['_', '\''], "");
    match digits.strip_prefix("0x") {
        Some(hex) => u32::from_str_radix(hex, 16).ok().map(f64::from),
        None => digits
            .trim_end_matches(['f', 'F', 'L', 'u'])
            .parse()
            .ok()
            .filter(|n: &f64| n.is_finite()),
    }
}
