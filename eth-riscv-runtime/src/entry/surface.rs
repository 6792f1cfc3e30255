//! The external functions of a contract and its components, and the compile-time checks for
//! selector collisions and bad overrides.

use alloc::vec::Vec;

use super::{Function, Kind, Mutability};
use crate::const_text::{Complaint, Text, same_text};

/// All that a contract, a component or an interface exposes.
pub struct Surface {
    /// Its own methods, and its constructor.
    pub functions: &'static [Function],
    /// What it embeds.
    pub components: &'static [Surface],
}

impl Surface {
    /// The functions that no override hides.
    pub(super) fn exposed(&self) -> Vec<&Function> {
        let mut exposed = Vec::from_iter(self.functions);
        let embedded = self.components.iter().flat_map(Self::exposed);
        exposed.extend(embedded.filter(|function| self.own(function).is_none()));
        exposed
    }

    /// Whether any call may come with ether.
    pub const fn takes_ether(&self) -> bool {
        let (mut functions, mut components) = (self.functions, self.components);
        while let [function, rest @ ..] = functions {
            let is_called = !matches!(function.kind, Kind::Constructor);
            if is_called && matches!(function.mutability, Mutability::Payable) {
                return true;
            }
            functions = rest;
        }
        while let [component, rest @ ..] = components {
            if component.takes_ether() {
                return true;
            }
            components = rest;
        }
        false
    }

    /// What is wrong with the block's own method of this name, if anything.
    pub const fn check_method(&self, rust_name: &str) -> Option<Complaint> {
        let mut index = 0;
        while !same_text(self.functions[index].rust_name, rust_name) {
            index += 1;
        }
        let (earlier, method) = (self.functions.split_at(index).0, &self.functions[index]);
        if !method.result_names.is_empty() && method.result_names.len() != method.result_count() {
            let mut advice = Text::EMPTY;
            advice.push(" needs a name or `_` in `#[returns]` for each result, of which it has ");
            return Complaint::about(method, advice.push_number(method.result_count()).as_str());
        }
        if let Some(other) = first_collision(earlier, method) {
            return Complaint::collision(method, other, "rename one of them");
        }
        let (mut components, mut overrides_any) = (self.components, false);
        while let [component, rest @ ..] = components {
            if let Some(original) = component.reached(method) {
                if let complaint @ Some(_) = check_override(method, original) {
                    return complaint;
                }
                overrides_any = true;
            }
            components = rest;
        }
        if method.overrides && !overrides_any {
            let advice = " overrides nothing: give it the name and parameters of a method of an \
                          `#[embed]` field, or remove `#[overrides]`";
            return Complaint::about(method, advice);
        }
        None
    }

    /// A collision between two components that the block does not settle with a method of its own.
    pub const fn check_components(&self) -> Option<Complaint> {
        let mut components = self.components;
        while let [component, later @ ..] = components {
            if let complaint @ Some(_) = self.check_against(component, later) {
                return complaint;
            }
            components = later;
        }
        None
    }

    const fn check_against(&self, component: &Self, others: &'static [Self]) -> Option<Complaint> {
        let (mut functions, mut nested) = (component.functions, component.components);
        while let [function, rest @ ..] = functions {
            if let (None, Some(other)) = (self.own(function), first_reached(others, function)) {
                let advice = if same_signature(function, other) {
                    "write one with `#[overrides]` here, to replace both"
                } else {
                    "rename one of them"
                };
                return Complaint::collision(function, other, advice);
            }
            functions = rest;
        }
        while let [inner, rest @ ..] = nested {
            if let complaint @ Some(_) = self.check_against(inner, others) {
                return complaint;
            }
            nested = rest;
        }
        None
    }

    const fn own(&self, call: &Function) -> Option<&'static Function> {
        first_collision(self.functions, call)
    }

    /// The function that a call meant for `call` would run here.
    const fn reached(&self, call: &Function) -> Option<&'static Function> {
        match self.own(call) {
            None => first_reached(self.components, call),
            own => own,
        }
    }
}

const fn first_collision(
    mut functions: &'static [Function],
    call: &Function,
) -> Option<&'static Function> {
    while let [function, rest @ ..] = functions {
        if function.collides_with(call) {
            return Some(function);
        }
        functions = rest;
    }
    None
}

const fn first_reached(mut surfaces: &[Surface], call: &Function) -> Option<&'static Function> {
    while let [surface, rest @ ..] = surfaces {
        if let found @ Some(_) = surface.reached(call) {
            return found;
        }
        surfaces = rest;
    }
    None
}

/// An override must serve every client of the original.
const fn check_override(method: &Function, original: &Function) -> Option<Complaint> {
    if !same_signature(method, original) {
        return Complaint::collision(method, original, "rename one of them");
    }
    if same_text(method.owner, original.owner) && !method.overrides {
        return Complaint::about(method, " is a `#[getter]` too: remove one of the two");
    }
    if original.is_hook {
        let mut advice = Text::EMPTY;
        advice.push(" would replace a hook only for calls from outside: remove `pub`, and write `#[overrides(");
        advice
            .push(original.owner)
            .push("::")
            .push(original.rust_name);
        return Complaint::about(method, advice.push(")]`").as_str());
    }
    if !method.overrides {
        let advice = "add `#[overrides]` to replace the component's, or rename yours";
        return Complaint::collision(method, original, advice);
    }
    let (mut ours, mut theirs) = (Text::EMPTY, Text::EMPTY);
    method.output.write_name(&mut ours);
    original.output.write_name(&mut theirs);
    if !same_text(ours.as_str(), theirs.as_str()) {
        let mut advice = Text::EMPTY;
        advice
            .push(" must return what the original does: `")
            .push(theirs.as_str())
            .push("`");
        return Complaint::about(method, advice.as_str());
    }
    if method.writes() && !original.writes() {
        return Complaint::about(method, " overrides a view: take `&self`");
    }
    match (method.mutability, original.mutability) {
        (Mutability::Payable, Mutability::Payable) => None,
        (Mutability::Payable, _) => Complaint::about(
            method,
            " overrides a method that refuses ether: remove `#[payable]`",
        ),
        (_, Mutability::Payable) => Complaint::about(
            method,
            " overrides a method that takes ether: add `#[payable]`",
        ),
        _ => None,
    }
}

/// Of two functions that collide: whether they are the same to a client.
const fn same_signature(a: &Function, b: &Function) -> bool {
    let (mut first, mut second) = (Text::EMPTY, Text::EMPTY);
    a.signature.write(&mut first);
    b.signature.write(&mut second);
    !matches!(a.kind, Kind::Method) || same_text(first.as_str(), second.as_str())
}

// The messages about methods.
impl Complaint {
    const fn about(function: &Function, rest: &str) -> Option<Self> {
        let mut text = Text::EMPTY;
        mention(function, &mut text).push(rest);
        Some(Self(text))
    }

    const fn collision(a: &Function, b: &Function, advice: &str) -> Option<Self> {
        let clash = match a.kind {
            Kind::Method => " have the same selector: ",
            _ => " have the same role: ",
        };
        let mut rest = Text::EMPTY;
        mention(b, rest.push(" and ")).push(clash).push(advice);
        Self::about(a, rest.as_str())
    }
}

const fn mention<'a>(function: &Function, text: &'a mut Text) -> &'a mut Text {
    text.push("`").push(function.owner).push("::");
    text.push(function.rust_name).push("`");
    if matches!(function.kind, Kind::Method) {
        function.signature.write(text.push(", which is `"));
        text.push("`,");
    }
    text
}
