//! Compares two schemas entry by entry, the way the JS package does.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::assess::{Flow, Problem, problems};
use super::change::{Detail, PropertyChange};
use super::compare::{Comparer, Stop};
use super::order::{Collate, Ranks};
use crate::error::{Error, Result, Side};
use crate::json::path_step;
use crate::limits::{Budget, deeper};
use crate::schema::{Body, Component, Entry, Field, Kind, Module, Object, Pair, Type};

/// Steps allowed for all entries together, and for each JSON value of the entry at hand.
const SHARED_STEPS: usize = 1_000_000;
const STEPS_PER_VALUE: usize = 8;

pub struct EntryDiff<'a> {
    pub name: &'a str,
    pub status: EntryStatus<'a>,
    /// The size of the entry on both sides.
    pub size: usize,
}

pub enum EntryStatus<'a> {
    New,
    Deprecated,
    Differs(Vec<SpecDiff<'a>>),
}

pub struct SpecDiff<'a> {
    pub name: &'a str,
    pub code: &'static str,
    /// `None` for a spec that the js side no longer has.
    pub changes: Option<Changes<'a>>,
}

#[derive(Default)]
pub struct Changes<'a> {
    pub new_types: Vec<(&'a str, &'a Type<'a>)>,
    pub deprecated_types: Vec<(&'a str, &'a Type<'a>)>,
    pub objects: Vec<ObjectChange<'a>>,
    pub problems: Vec<Problem<'a>>,
}

pub struct ObjectChange<'a> {
    pub js: &'a Type<'a>,
    pub native: &'a Type<'a>,
    pub log: &'a [PropertyChange<'a>],
}

/// The differences, and whether any entry's problems were abridged.
pub fn diff<'a>(
    arena: &'a Bump,
    pair: &Pair<'a>,
    collate: Collate<'_>,
) -> Result<(Vec<EntryDiff<'a>>, bool)> {
    let steps = Budget::new(SHARED_STEPS);
    let vaguer = pair.vaguer();
    let mut differ = Differ {
        arena,
        collate,
        vaguer,
        compare_steps: steps,
        assess_steps: steps,
        found: Vec::new(),
    };
    let mut natives = pair.native.by_key();
    for js in &pair.js.entries {
        match natives.remove(js.key) {
            Some(native) => differ.entry(js, native)?,
            None => differ.push(js.key, EntryStatus::New, 0),
        }
    }
    for native in pair.native.entries.iter().filter(|native| natives.contains_key(native.key)) {
        differ.push(native.key, EntryStatus::Deprecated, 0);
    }
    Ok((differ.found, differ.assess_steps.ran_out()))
}

struct Differ<'a, 'c> {
    arena: &'a Bump,
    collate: Collate<'c>,
    vaguer: Option<Side>,
    compare_steps: Budget,
    assess_steps: Budget,
    found: Vec<EntryDiff<'a>>,
}

impl<'a> Differ<'a, '_> {
    fn push(&mut self, name: &'a str, status: EntryStatus<'a>, size: usize) {
        self.found.push(EntryDiff { name, status, size });
    }

    fn entry(&mut self, js: &'a Entry<'a>, native: &'a Entry<'a>) -> Result<()> {
        if std::ptr::eq(js, native) && !repeats_a_command(js) {
            return Ok(());
        }
        let size = js.size + native.size;
        self.compare_steps.top_up(size * STEPS_PER_VALUE);
        self.assess_steps.top_up(size * STEPS_PER_VALUE);
        let specs = match (&js.body, &native.body) {
            (Body::Module(js), Body::Module(native)) => self.modules(js, native),
            (Body::Components(js), Body::Components(native)) => self.components(js, native),
            // Quirk: a module that became a component, or the reverse, passes.
            _ => Ok(Vec::new()),
        };
        let specs = specs.map_err(|error| error.at(format!("modules{}", path_step(js.key))))?;
        if !specs.is_empty() {
            self.push(js.key, EntryStatus::Differs(specs), size);
        }
        Ok(())
    }

    fn modules(&mut self, js: &Module<'a>, native: &Module<'a>) -> Result<Vec<SpecDiff<'a>>> {
        let members = |module: &Module<'a>| {
            self.object(
                self.arena.alloc_slice_copy(&[module.methods, module.emitters].concat()),
                None,
            )
        };
        let (js_type, native_type) = (members(js), members(native));
        let (mut specs, mut changes) = (Vec::new(), Changes::default());
        if js.name == native.name {
            self.assess(js_type, native_type, Flow::FromNative, &mut changes)?;
        } else {
            specs.push(SpecDiff { name: native.name, code: "removedModule", changes: None });
            changes.new_types.push((js.name, js_type));
        }
        specs.extend(changes.into_spec(js.name));
        Ok(specs)
    }

    fn components(
        &mut self,
        js: &'a [Component<'a>],
        native: &'a [Component<'a>],
    ) -> Result<Vec<SpecDiff<'a>>> {
        let mut specs = Vec::new();
        let mut natives: FxHashMap<_, _> =
            native.iter().map(|component| (component.name, component)).collect();
        for js in js {
            match natives.remove(js.name) {
                Some(native) => specs.extend(self.component(js, native)?.into_spec(js.name)),
                // The JS package throws. Give it the status that it has in an entry of its own.
                None => self.push(js.name, EntryStatus::New, 0),
            }
        }
        let removed = native.iter().filter(|component| natives.contains_key(component.name));
        specs.extend(removed.map(|gone| SpecDiff {
            name: gone.name,
            code: "removedComponent",
            changes: None,
        }));
        Ok(specs)
    }

    /// Quirk: events are not compared.
    fn component(&mut self, js: &Component<'a>, native: &Component<'a>) -> Result<Changes<'a>> {
        let mut changes = Changes::default();
        let (js_commands, native_commands) =
            (first_by_name(js.commands), first_by_name(native.commands));
        for command in js.commands {
            let js_type = self.holding(command);
            match native_commands.get(command.name) {
                Some(other) => {
                    self.assess(js_type, self.holding(other), Flow::FromNative, &mut changes)?;
                }
                None => changes.new_types.push((js.name, js_type)),
            }
        }
        for command in
            native.commands.iter().filter(|command| !js_commands.contains_key(command.name))
        {
            changes.deprecated_types.push((command.name, self.holding(command)));
        }
        let props =
            |component: &Component<'a>| self.object(self.basic_fields(component.props), None);
        let (js_props, native_props) = (props(js), props(native));
        self.assess(js_props, native_props, Flow::ToNative, &mut changes)?;
        Ok(changes)
    }

    fn assess(
        &mut self,
        js: &'a Type<'a>,
        native: &'a Type<'a>,
        flow: Flow,
        changes: &mut Changes<'a>,
    ) -> Result<()> {
        let mut ranks = None;
        let outcome = loop {
            match Comparer::new(self.arena, ranks.as_ref(), &mut self.compare_steps, self.vaguer)
                .compare(js, native)
            {
                Ok(outcome) => break outcome,
                // Asked for out here, because the host cannot be called from deep in a recursion.
                Err(Stop::NeedsRanks) => ranks = Some(Ranks::of([js, native], self.collate)?),
                Err(Stop::TooComplex) => return Err(Error::too_complex()),
            }
        };
        if let Some(change) = outcome {
            changes.problems.extend(problems(self.arena, change, flow, &mut self.assess_steps));
            if let Detail::Properties(log) = change.detail {
                changes.objects.push(ObjectChange { js, native, log });
            }
        }
        Ok(())
    }

    fn implied(&self, kind: Kind<'a>) -> &'a Type<'a> {
        self.arena.alloc(Type::implied(kind))
    }

    fn object(&self, fields: &'a [Field<'a>], base_types: Option<&'a str>) -> &'a Type<'a> {
        self.implied(Kind::Object(self.arena.alloc(Object { fields, base_types })))
    }

    fn holding(&self, field: &'a Field<'a>) -> &'a Type<'a> {
        self.object(std::slice::from_ref(field), None)
    }

    fn basic_fields(&self, props: &[Field<'a>]) -> &'a [Field<'a>] {
        let basic =
            |prop: &Field<'a>| Field { ty: deeper(|| self.basic(prop.ty)), source: "", ..*prop };
        self.arena.alloc_slice_fill_iter(props.iter().map(basic))
    }

    /// A prop's type as a module would spell it, without its default.
    fn basic(&self, ty: &'a Type<'a>) -> &'a Type<'a> {
        match ty.kind {
            // Quirk: so its options are never compared.
            Kind::Int32Enum(_) => self.implied(Kind::Any),
            Kind::Object(object) => {
                self.object(self.basic_fields(object.fields), object.base_types)
            }
            Kind::Array(element) => self.implied(Kind::Array(deeper(|| self.basic(element)))),
            Kind::Boolean | Kind::String | Kind::Number(_) | Kind::Union(_) | Kind::Reserved(_) => {
                self.implied(ty.kind)
            }
            _ => ty,
        }
    }
}

impl<'a> Changes<'a> {
    fn into_spec(self, name: &'a str) -> Option<SpecDiff<'a>> {
        let count = self.new_types.len()
            + self.deprecated_types.len()
            + self.objects.len()
            + self.problems.len();
        (count > 0).then_some(SpecDiff { name, code: "incompatibleTypes", changes: Some(self) })
    }
}

fn first_by_name<'a>(fields: &'a [Field<'a>]) -> FxHashMap<&'a str, &'a Field<'a>> {
    fields.iter().rev().map(|field| (field.name, field)).collect()
}

/// Quirk: an overloaded command is compared with its first form, so it can differ from itself.
pub fn repeats_a_command<'a>(entry: &'a Entry<'a>) -> bool {
    let Body::Components(components) = entry.body else { return false };
    components
        .iter()
        .any(|component| first_by_name(component.commands).len() < component.commands.len())
}
