//! Finds a token's answer that is dropped where its type does not make the compiler object: inside
//! an `Option`, or as the plain `bool` of a call that `sol!` declared.

use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, ExprTry, Stmt};

pub(super) const PROBLEM: &str = "this drops the callee's answer, which may be `false`";
pub(super) const FIX: &str = "move tokens with `SafeErc20`, or test the answer, or write `let _ =`";

const TOKEN_CALLS: [&str; 3] = ["transferCall", "transferFromCall", "approveCall"];

/// The line of each.
pub(super) fn find(file: &syn::File) -> Vec<usize> {
    let mut finder = Finder::default();
    finder.visit_file(file);
    finder.0
}

#[derive(Default)]
struct Finder(Vec<usize>);

impl Visit<'_> for Finder {
    fn visit_stmt(&mut self, statement: &Stmt) {
        if let Stmt::Expr(Expr::Try(ExprTry { expr, .. }), Some(_)) = statement
            && let Expr::MethodCall(call) = &**expr
            && call.method == "with_ctx"
            && hides_its_answer(&call.receiver)
        {
            self.0.push(statement.span().start().line);
        }
        visit::visit_stmt(self, statement);
    }
}

fn hides_its_answer(call: &Expr) -> bool {
    match call {
        Expr::MethodCall(step) => step.method == "optional" || hides_its_answer(&step.receiver),
        Expr::Call(prepared) => prepared.args.iter().any(is_token_call),
        _ => false,
    }
}

fn is_token_call(argument: &Expr) -> bool {
    let Expr::Struct(message) = argument else {
        return false;
    };
    let name = message.path.segments.last();
    name.is_some_and(|name| TOKEN_CALLS.iter().any(|it| name.ident == it))
}
