//! Rust types for those of an ABI.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::Ident;

use super::file::Param;
use super::names::{self, pascal_case};
use crate::runtime;

/// Makes a struct for each tuple that it meets.
pub(super) struct Types {
    /// Where the structs go.
    module: Ident,
    structs: Vec<Struct>,
}

struct Struct {
    /// As the ABI has it.
    declared: String,
    name: Ident,
    fields: TokenStream,
}

impl Types {
    pub(super) fn new(module: Ident) -> Self {
        Self {
            module,
            structs: Vec::new(),
        }
    }

    /// The items of the module, if it has any.
    pub(super) fn definitions(&self) -> Option<TokenStream> {
        let rt = runtime();
        let module = &self.module;
        let define = |Struct { name, fields, .. }: &Struct| {
            quote! {
                #[derive(#rt::Abi, Clone, Debug, PartialEq, Eq)]
                #[allow(missing_docs, non_snake_case, unreachable_pub, clippy::upper_case_acronyms)]
                pub struct #name { #fields }
            }
        };
        let structs = self.structs.iter().map(define);
        // One path then names a struct inside the module and beside it, in a function's body too.
        let itself = quote!(mod #module { #[allow(unused_imports)] pub(super) use super::*; });
        (!self.structs.is_empty()).then(|| quote!(#itself #(#structs)*))
    }

    pub(super) fn of_all(&mut self, params: &[Param]) -> Result<Vec<TokenStream>, String> {
        params.iter().map(|it| self.of(&it.ty, it)).collect()
    }

    /// `ty` is the parameter's type, or that of its elements.
    fn of(&mut self, ty: &str, param: &Param) -> Result<TokenStream, String> {
        let unknown = || format!("has the type {:?}, which the SDK lacks", param.ty);
        if let Some((element, len)) = ty.strip_suffix(']').and_then(|it| it.rsplit_once('[')) {
            let rt = runtime();
            let element = self.of(element, param)?;
            if len.is_empty() {
                return Ok(quote!(#rt::prelude::Vec<#element>));
            }
            let len = Literal::usize_unsuffixed(size(len).ok_or_else(unknown)?);
            Ok(quote!([#element; #len]))
        } else if ty == "tuple" {
            self.of_tuple(param)
        } else {
            elementary(ty).ok_or_else(unknown)
        }
    }

    fn of_tuple(&mut self, param: &Param) -> Result<TokenStream, String> {
        if param.components.is_empty() {
            return Err("has a tuple with no `components`".into());
        }
        let names = names::of_values(&param.components);
        let types = self.of_all(&param.components)?;
        let fields = quote!(#(pub #names: #types),*);
        let declared = match param.internal_type.strip_prefix("struct ") {
            Some(path) => path.split('[').next().unwrap_or(path),
            None => &param.name,
        };
        let is_same =
            |it: &&Struct| it.declared == declared && it.fields.to_string() == fields.to_string();
        let name = match self.structs.iter().find(is_same) {
            Some(known) => known.name.clone(),
            None => {
                let name = self.free_name(declared);
                self.structs.push(Struct {
                    declared: declared.to_owned(),
                    name: name.clone(),
                    fields,
                });
                name
            }
        };
        let module = &self.module;
        Ok(quote!(#module::#name))
    }

    /// `Pool.Key` is `Key`; if that is taken, `PoolKey`; and then `PoolKey2`.
    fn free_name(&self, declared: &str) -> Ident {
        let usable = |name: &str| {
            let name = syn::parse_str::<Ident>(&pascal_case(name));
            name.unwrap_or_else(|_| format_ident!("Tuple"))
        };
        let qualified = usable(declared);
        let mut name = usable(declared.rsplit('.').next().unwrap_or(declared));
        let mut number = 1_usize;
        while self.structs.iter().any(|it| it.name == name) {
            name = match number {
                1 => qualified.clone(),
                _ => format_ident!("{qualified}{number}"),
            };
            number += 1;
        }
        name
    }
}

fn elementary(ty: &str) -> Option<TokenStream> {
    let rt = runtime();
    let (kind, digits) = ty.split_at(ty.find(|it: char| it.is_ascii_digit()).unwrap_or(ty.len()));
    Some(match (kind, digits) {
        ("bool", "") => quote!(bool),
        ("address", "") => quote!(#rt::primitives::Address),
        ("string", "") => quote!(#rt::abi::SolString),
        ("bytes", "") => quote!(#rt::primitives::Bytes),
        ("bytes", _) => {
            let len = Literal::usize_unsuffixed(size(digits).filter(|len| *len <= 32)?);
            quote!(#rt::primitives::FixedBytes<#len>)
        }
        ("uint" | "int", _) => {
            let bits = if digits.is_empty() {
                256
            } else {
                size(digits)?
            };
            let sign = &kind[..1];
            match bits {
                8 | 16 | 32 | 64 | 128 => {
                    let name = format_ident!("{sign}{bits}");
                    quote!(#name)
                }
                ..=256 if bits % 8 == 0 => {
                    let name = format_ident!("{}{bits}", sign.to_ascii_uppercase());
                    quote!(#rt::num::#name)
                }
                _ => return None,
            }
        }
        _ => return None,
    })
}

/// No size in a type is zero.
fn size(digits: &str) -> Option<usize> {
    digits.parse().ok().filter(|size| *size > 0)
}
