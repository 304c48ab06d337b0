//! A definition that is being read, and the statements that declare its members.

use super::shapes::Shapes;
use super::signature::Signature;
use crate::native::readers::found::{Draft, Reader, Site, nullable};
use crate::native::readers::lex::Language;
use crate::native::readers::outline::{Decl, DeclKind, Param, Type};
use crate::native::readers::source::{Call, Code};
use crate::native::readers::values::{Frame, Value};
use crate::surface::declared::{Answer, Member, MemberKind, ObjectKind, Place, Shape};

/// A module, or a view or class in one.
pub struct Definition<'a> {
    pub kind: ObjectKind,
    pub name: Option<String>,
    /// The native type, which a member may take as its first parameter.
    pub owner: &'a str,
    pub at: Place,
    pub draft: Draft,
    pub inner: Vec<Definition<'a>>,
}

impl<'a> Definition<'a> {
    pub fn new(kind: ObjectKind, owner: &'a str, at: Place) -> Self {
        Self {
            kind,
            name: Some(owner.to_owned()),
            owner,
            at,
            draft: Draft::default(),
            inner: Vec::new(),
        }
    }

    pub fn refuse(&mut self, site: Site<'_>, form: &str, kind: Option<MemberKind>) {
        self.draft.unread.push(site.unread(form, kind));
    }

    /// Whether a first parameter is the object that the function is called on.
    fn is_owner(&self, ty: &Type<'_>, shape: &Shape) -> bool {
        let is_native = matches!(shape, Shape::Instance(_) | Shape::Converted(_));
        // A helper that serves several types names them by a letter.
        let is_generic = ty.name().len() == 1 || self.kind == ObjectKind::View;
        self.kind != ObjectKind::Module
            && (["", self.owner, "JavaScriptObject"].contains(&ty.name())
                || is_native && is_generic)
    }
}

/// A call in a definition, such as `Function("name") { }.runOnQueue(.main)`.
pub struct Element<'e, 'a> {
    pub reader: &'e Reader<'a>,
    pub shapes: &'e Shapes<'a>,
    pub frame: &'e mut Frame<'a>,
    pub site: Site<'a>,
    pub call: Call<'a>,
    /// The calls that follow it, after a dot or as Kotlin's infix ones.
    pub chain: Vec<Call<'a>>,
}

impl<'a> Element<'_, 'a> {
    pub fn text(&mut self, code: Option<Code<'a>>) -> Option<String> {
        self.reader.values.text(code?, self.frame)
    }

    /// The member that the first argument names.
    fn named(&mut self, kind: MemberKind, into: &mut Definition<'a>) -> Option<Member> {
        let name = match kind {
            MemberKind::Constructor => Some("constructor".to_owned()),
            _ => self.text(self.call.argument(0)),
        };
        if name.is_none() {
            into.refuse(self.site, "a member whose name is computed", Some(kind));
        }
        Some(self.site.member(kind, name?))
    }

    /// The closure or function reference that is the body of a call.
    fn signature(&self, call: &Call<'a>) -> Option<Signature<'a>> {
        let scope = self.frame.scope;
        let last = call.arguments.and_then(|list| list.arguments().last()).map(|last| last.value);
        if let Some(closure) = call.closure.or_else(|| last?.group(b'{')) {
            return Some(Signature::of_closure(closure, scope));
        }
        // `this::name`, `self.name`, `name(_:to:)` or an optimised `name()`.
        let name = last?.trees().filter_map(Code::first_word).last()?;
        let package = self.reader.package;
        let own = self
            .frame
            .this
            .map(|class| package.find_members(class, name))
            .filter(|own| !own.is_empty());
        let mut functions = own.unwrap_or_else(|| package.named(name).collect());
        functions.retain(|decl| decl.kind == DeclKind::Function && package.afford(decl.code.len()));
        let [first, others @ ..] = functions.as_slice() else { return None };
        // An override has the signature of what it overrides.
        (others.is_empty() || first.has("override")).then(|| Signature::of_function(first))
    }

    fn chained(&self, names: &[&str]) -> Option<Call<'a>> {
        self.chain.iter().find(|call| names.contains(&call.name)).copied()
    }

    pub fn function(&mut self, kind: MemberKind, into: &mut Definition<'a>) {
        let Some(member) = self.named(kind, into) else { return };
        let body =
            self.chained(&["Coroutine", "SuspendBody", "AsyncBody", "Body"]).unwrap_or(self.call);
        let Some(mut signature) = self.signature(&body) else {
            return into.refuse(self.site, "a function whose body is not found", Some(kind));
        };
        // Kotlin's type arguments are the result and then the parameters.
        let mut types = body.types.split(",");
        if kind != MemberKind::Constructor {
            signature.result = types.next().unwrap_or(signature.result);
        }
        for (position, ty) in types.enumerate() {
            match signature.params.get_mut(position) {
                Some(param) => param.ty = ty,
                None => signature.params.push(Param { name: "it", ty, ..Param::default() }),
            }
        }
        let is_async = self.call.name.contains("Async");
        let has_promise = is_async && signature.take_promise();
        let is_owner = |first: &Param<'a>| {
            into.is_owner(&Type::of(first.ty), &self.shapes.of(first.ty, signature.scope))
        };
        if kind == MemberKind::Function && signature.params.first().is_some_and(is_owner) {
            signature.params.remove(0);
        }
        let result = self.shapes.written(signature.result, signature.scope);
        into.draft.members.push(Member {
            params: Some(signature.arguments(self.shapes)),
            answer: Some(if is_async { Answer::Promise } else { Answer::Sync }),
            value: result.filter(|_| !has_promise && kind != MemberKind::Constructor),
            body: Some(signature.body.hash()),
            ..member
        });
    }

    /// A `Property` or a `Constant`.
    pub fn property(&mut self, kind: MemberKind, into: &mut Definition<'a>) {
        let Some(member) = self.named(kind, into) else { return };
        if let Some(setter) = self.chained(&["set"]) {
            into.draft
                .members
                .push(Member { kind: MemberKind::Setter, ..self.taking(&setter, member.clone()) });
        }
        let key_path = self.call.argument(1).filter(|path| path.starts("\\"));
        let owner = self.reader.package.named(into.owner).find(|decl| decl.is_type());
        let variable = key_path.zip(owner).and_then(|(path, owner)| {
            let name = path.words().next_back().filter(|_| path.split(".").count() == 2)?;
            self.reader.package.find_members(owner, name).first().copied()
        });
        if let Some(variable) = variable {
            let member = Member { value: Some(self.shapes.of_variable(variable)), ..member };
            if is_writable(variable) {
                into.draft.members.push(Member { kind: MemberKind::Setter, ..member.clone() });
            }
            return into.draft.members.push(member);
        }
        let getter = self.chained(&["get"]).unwrap_or(self.call);
        let signature =
            getter.closure.map(|closure| Signature::of_closure(closure, self.frame.scope));
        let result = signature
            .as_ref()
            .map(|signature| signature.result)
            .filter(|result| !result.is_empty());
        into.draft.members.push(Member {
            value: self.shapes.written(result.unwrap_or(getter.types), self.frame.scope),
            body: signature.map(|signature| signature.body).or(key_path).map(Code::hash),
            ..member
        });
    }

    /// The member, with the type of the last parameter of a call's body.
    fn taking(&self, call: &Call<'a>, member: Member) -> Member {
        let Some(signature) = self.signature(call) else {
            return Member { value: Some(Shape::Any), ..member };
        };
        let written = signature.params.last().map(|last| last.ty).filter(|ty| !ty.is_empty());
        let ty = written.or_else(|| call.types.split(",").last()).unwrap_or_default();
        Member {
            value: Some(self.shapes.of(ty, signature.scope)),
            body: Some(signature.body.hash()),
            ..member
        }
    }

    pub fn prop(&mut self, into: &mut Definition<'a>) {
        let Some(member) = self.named(MemberKind::Prop, into) else { return };
        let mut prop = self.taking(&self.call, member);
        // Null stands for the default.
        if self.call.closure.is_some() && self.call.argument(1).is_some() {
            prop.value = prop.value.map(nullable);
        }
        into.draft.members.push(prop);
    }

    pub fn prop_group(&mut self, into: &mut Definition<'a>) {
        let mut group = Draft::default();
        group.add_named(MemberKind::Prop, self.arguments(), self.site);
        let like = self.taking(&self.call, self.site.member(MemberKind::Prop, ""));
        let props =
            group.members.into_iter().map(|prop| Member { name: prop.name, ..like.clone() });
        into.draft.members.extend(props);
        into.draft.unread.extend(group.unread);
    }

    fn arguments(&mut self) -> Value<'a> {
        let arguments = self.call.arguments.unwrap_or_default().arguments();
        Value::List(
            arguments
                .map(|argument| self.reader.values.value(argument.value, self.frame))
                .collect(),
        )
    }

    pub fn events(&mut self, into: &mut Definition<'a>) {
        let mut names = self.arguments();
        // Kotlin's `Events<AnEnum>()`.
        if !self.call.types.is_empty() {
            let class =
                self.reader.package.find_type(Type::of(self.call.types).path, self.frame.scope);
            let cases = class
                .map(|class| super::records::cases(self.reader, class, &mut into.draft.unread));
            names = cases.map_or(Value::Unknown, |cases| {
                Value::List(cases.into_iter().map(|case| case.value.into()).collect())
            });
        }
        into.draft.add_named(MemberKind::Event, names, self.site);
    }

    pub fn constants(&mut self, into: &mut Definition<'a>) {
        let entries = match self.call.closure {
            Some(closure) => {
                let is_swift = self.frame.scope.language() == Language::Swift;
                let body = if is_swift {
                    Signature::of_closure(closure, self.frame.scope).body
                } else {
                    closure
                };
                self.reader.values.run(body, self.frame)
            }
            None => self.arguments(),
        };
        into.draft.add_named(MemberKind::Constant, entries, self.site);
    }
}

pub fn is_writable(variable: &Decl<'_>) -> bool {
    let accessors = variable.body.unwrap_or_default();
    let is_computed = variable.has("get") && variable.language() == Language::Swift;
    let has_setter = accessors.trees().any(|tree| tree.starts_any(&["set", "didSet", "willSet"]));
    variable.has("var") && !variable.has("private(set)") && (!is_computed || has_setter)
}
