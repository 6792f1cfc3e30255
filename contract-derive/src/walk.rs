//! Visitors over a method's syntax tree.

use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprCall, Ident, Path};

/// The signature with `owner` for `Self`, so that it means the same outside its `impl` block.
pub(crate) fn without_self_type(signature: &syn::Signature, owner: &Ident) -> syn::Signature {
    struct Replace<'a>(&'a Ident);

    impl VisitMut for Replace<'_> {
        fn visit_path_mut(&mut self, path: &mut Path) {
            if let Some(first) = path
                .segments
                .first_mut()
                .filter(|first| first.ident == "Self")
            {
                first.ident = self.0.clone();
            }
            visit_mut::visit_path_mut(self, path);
        }
    }

    let mut signature = signature.clone();
    Replace(owner).visit_signature_mut(&mut signature);
    signature
}

/// Refuses a call of `emit` in a view's own body. A type cannot, as `emit` takes no context.
pub(crate) fn ensure_no_emit(body: &mut syn::Block) -> syn::Result<()> {
    struct Find(syn::Result<()>);

    impl VisitMut for Find {
        fn visit_expr_call_mut(&mut self, call: &mut ExprCall) {
            if matches!(&*call.func, Expr::Path(function) if function.path.is_ident("emit")) {
                let message = "a view cannot emit an event: take `&mut self`";
                self.0 = Err(syn::Error::new_spanned(&call.func, message));
            }
            visit_mut::visit_expr_call_mut(self, call);
        }
    }

    let mut find = Find(Ok(()));
    find.visit_block_mut(body);
    find.0
}
