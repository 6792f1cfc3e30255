//! Finds changes to a copy of a stored value that is never stored again.
//!
//! `get` gives a copy, where Solidity would give a reference to storage. This reads the syntax alone,
//! so it knows such a copy by how it was made: by `.get(..)`, or by a loop over `.iter()`.

use proc_macro2::{TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{
    BinOp, Block, Expr, ExprForLoop, FnArg, Ident, ItemMod, Pat, PatType, Receiver, Signature,
    Stmt, Type,
};

use super::sources::is_for_tests;

pub(super) const FIX: &str =
    "`get` gives a copy: keep it in a variable, change that, and store it with `set`";

pub(super) struct LostWrite {
    pub(super) line: usize,
    /// `None` if the copy has no name.
    variable: Option<String>,
    /// If not, the copy is still looked at, so the change may have been meant only for that.
    pub(super) is_certain: bool,
}

impl LostWrite {
    pub(super) fn problem(&self) -> String {
        match &self.variable {
            Some(name) => format!("this changes the copy `{name}`, which is never stored"),
            None => "this changes a copy, which is never stored".to_owned(),
        }
    }
}

pub(super) fn find(file: &syn::File) -> Vec<LostWrite> {
    let mut finder = Finder::default();
    finder.visit_file(file);
    finder.found
}

#[derive(Default)]
struct Finder {
    found: Vec<LostWrite>,
    /// Whether the function that it is in takes `&mut self`, or another `&mut`.
    may_store: bool,
}

impl Finder {
    /// Follows a copy through the statements in which it is in scope.
    fn follow(&mut self, variable: &Ident, statements: &[Stmt]) {
        let mut life = Life {
            variable,
            uses: Vec::new(),
            is_shadowed: false,
        };
        statements.iter().for_each(|it| life.visit_stmt(it));
        let is_write = |it: &Use| matches!(it, Use::Write { .. });
        let Some(last_write) = life.uses.iter().rposition(is_write) else {
            return;
        };
        let [Use::Write { line }, later @ ..] = &life.uses[last_write..] else {
            return;
        };
        let only_looks = later.iter().all(|it| matches!(it, Use::Look));
        if later.is_empty() || only_looks && self.may_store {
            self.found.push(LostWrite {
                line: *line,
                variable: Some(variable.to_string()),
                is_certain: later.is_empty(),
            });
        }
    }
}

impl Visit<'_> for Finder {
    fn visit_item_mod(&mut self, module: &ItemMod) {
        if !is_for_tests(module) {
            visit::visit_item_mod(self, module);
        }
    }

    fn visit_signature(&mut self, function: &Signature) {
        self.may_store = function.inputs.iter().any(|input| {
            let (FnArg::Receiver(Receiver { ty, .. }) | FnArg::Typed(PatType { ty, .. })) = input;
            matches!(&**ty, Type::Reference(it) if it.mutability.is_some())
        });
    }

    fn visit_expr(&mut self, expression: &Expr) {
        if assignment(expression).is_some_and(|(place, _)| is_call_of("get", root_of(place))) {
            self.found.push(LostWrite {
                line: expression.span().start().line,
                variable: None,
                is_certain: true,
            });
        }
        visit::visit_expr(self, expression);
    }

    fn visit_block(&mut self, block: &Block) {
        for (index, statement) in block.stmts.iter().enumerate() {
            if let Stmt::Local(local) = statement
                && let Some(variable) = mutable_variable(&local.pat)
                && local
                    .init
                    .as_ref()
                    .is_some_and(|it| is_call_of("get", &it.expr))
            {
                self.follow(variable, &block.stmts[index + 1..]);
            }
        }
        visit::visit_block(self, block);
    }

    fn visit_expr_for_loop(&mut self, each: &ExprForLoop) {
        if let Some(variable) = mutable_variable(&each.pat)
            && is_call_of("iter", &each.expr)
        {
            self.follow(variable, &each.body.stmts);
        }
        visit::visit_expr_for_loop(self, each);
    }
}

#[derive(Clone, Copy)]
enum Use {
    Write {
        line: usize,
    },
    /// It is compared, or a field of it is read.
    Look,
    /// Anything else, which may store it.
    Whole,
}

/// The uses of one variable, in the order in which they may run.
struct Life<'a> {
    variable: &'a Ident,
    uses: Vec<Use>,
    /// Once another variable has its name, a change may be to that one.
    is_shadowed: bool,
}

impl Life<'_> {
    fn is_variable(&self, expression: &Expr) -> bool {
        matches!(expression, Expr::Path(it) if it.path.is_ident(self.variable))
    }

    /// A format string names variables too.
    fn is_named_in(&self, tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(ident) => ident == *self.variable,
            TokenTree::Group(group) => self.is_named_in(group.stream()),
            TokenTree::Literal(text) => text.to_string().contains(&format!("{{{}", self.variable)),
            TokenTree::Punct(_) => false,
        })
    }
}

impl Visit<'_> for Life<'_> {
    fn visit_expr(&mut self, expression: &Expr) {
        let first = self.uses.len();
        match assignment(expression) {
            Some((place, value)) if !self.is_shadowed && self.is_variable(root_of(place)) => {
                self.visit_expr(value);
                let line = expression.span().start().line;
                self.uses.push(Use::Write { line });
            }
            _ if self.is_variable(expression) => self.uses.push(Use::Whole),
            _ if matches!(expression, Expr::Field(field) if self.is_variable(&field.base)) => {
                self.uses.push(Use::Look);
            }
            _ => match comparison(expression) {
                Some(sides) => sides
                    .into_iter()
                    .for_each(|side| match self.is_variable(side) {
                        true => self.uses.push(Use::Look),
                        false => self.visit_expr(side),
                    }),
                None => visit::visit_expr(self, expression),
            },
        }
        // What a loop or a closure reads, it may read again after its own changes.
        if let Expr::ForLoop(_) | Expr::Loop(_) | Expr::While(_) | Expr::Closure(_) = expression {
            let reads = self.uses[first..]
                .iter()
                .filter(|it| !matches!(it, Use::Write { .. }));
            self.uses.extend(Vec::from_iter(reads.copied()));
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        if self.is_named_in(call.tokens.clone()) {
            self.uses.push(Use::Whole);
        }
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.is_shadowed |= pattern.ident == *self.variable;
    }
}

/// The two sides of `=`, `+=` and the like.
fn assignment(expression: &Expr) -> Option<(&Expr, &Expr)> {
    use BinOp::*;
    match expression {
        Expr::Assign(it) => Some((&it.left, &it.right)),
        Expr::Binary(it) => match it.op {
            AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_)
            | BitXorAssign(_) | BitAndAssign(_) | BitOrAssign(_) | ShlAssign(_) | ShrAssign(_) => {
                Some((&it.left, &it.right))
            }
            _ => None,
        },
        _ => None,
    }
}

/// The two sides of `<`, `==` and the like.
fn comparison(expression: &Expr) -> Option<[&Expr; 2]> {
    use BinOp::{Eq, Ge, Gt, Le, Lt, Ne};
    match expression {
        Expr::Binary(it) if matches!(it.op, Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_)) => {
            Some([&it.left, &it.right])
        }
        _ => None,
    }
}

/// What a place such as `a.b[c].d` is a part of.
fn root_of(place: &Expr) -> &Expr {
    match place {
        Expr::Field(it) => root_of(&it.base),
        Expr::Index(it) => root_of(&it.expr),
        Expr::Paren(it) => root_of(&it.expr),
        _ => place,
    }
}

fn is_call_of(method: &str, expression: &Expr) -> bool {
    matches!(expression, Expr::MethodCall(call) if call.method == method)
}

fn mutable_variable(pattern: &Pat) -> Option<&Ident> {
    match pattern {
        Pat::Ident(it) if it.mutability.is_some() && it.by_ref.is_none() => Some(&it.ident),
        Pat::Type(it) => mutable_variable(&it.pat),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    /// For each lost write in a method's body, whether it is certain.
    fn found(receiver: &str, body: &str) -> Vec<bool> {
        let file = syn::parse_file(&format!("impl A {{ fn f({receiver}) {{ {body} }} }}")).unwrap();
        Vec::from_iter(super::find(&file).iter().map(|it| it.is_certain))
    }

    #[test]
    fn a_change_that_nothing_reads_is_certainly_lost() {
        for body in [
            "self.positions.get(who).debt += amount;",
            "self.pool.get().fees[0].rate = 1;",
            "let mut it = self.positions.get(who); it.debt += amount;",
            "let mut it: U256 = self.total.get(); it -= amount; emit(Paid { amount });",
            "let mut it = self.a.get(); it.x += 1; self.a.set(it); it.y = it.x;",
            "let mut it = self.a.get(); if is_due { it.x += 1; }",
            "let mut it = self.a.get(); for step in steps { it.x += step; }",
            "for mut it in self.all.iter() { it.debt *= 2; }",
        ] {
            assert_eq!(found("&mut self", body), [true], "{body}");
        }
    }

    #[test]
    fn a_change_that_is_only_checked_is_probably_lost_unless_in_a_view() {
        for body in [
            "let mut it = self.a.get(); it.debt += amount; require(it.debt < most, Full)?;",
            "let mut it = self.a.get(); it += amount; require(it <= most, Full)?;",
        ] {
            assert_eq!(found("&mut self", body), [false]);
            assert_eq!(found("state: &mut State", body), [false]);
            assert_eq!(found("&self", body), [false; 0]);
        }
    }

    #[test]
    fn a_copy_that_is_stored_or_used_is_left_alone() {
        for body in [
            "let mut it = self.a.get(); it.x += 1; self.a.set(it);",
            "let mut it = self.a.get(); it += 1; it",
            "let mut it = self.a.get(); it.x += 1; self.a.set(A { y, ..it });",
            "let mut it = self.a.get(); it += 1; assert!(it < most);",
            "let mut it = self.a.get(); it += 1; panic!(\"{it}\");",
            "let mut it = self.a.get(); while it < most { self.b.push(it); it += 1; }",
            "let mut it = self.a.get(); self.b.set(it); let it = &mut list[0]; it.x = 1;",
            "let mut it = cell.borrow_mut(); it.x += 1;",
            "*map.get(key) += 1;",
        ] {
            assert_eq!(found("&mut self", body), [false; 0], "{body}");
        }
    }
}
