//! Compiles the examples of the procedural macros.

#[doc = include_str!("../../contract-derive/src/examples/abi.md")]
struct AbiMacro;

#[doc = include_str!("../../contract-derive/src/examples/component.md")]
struct ComponentMacro;

#[doc = include_str!("../../contract-derive/src/examples/contract.md")]
struct ContractMacro;

#[doc = include_str!("../../contract-derive/src/examples/eip712.md")]
struct Eip712Macro;

#[doc = include_str!("../../contract-derive/src/examples/error.md")]
struct ErrorMacro;

#[doc = include_str!("../../contract-derive/src/examples/event.md")]
struct EventMacro;

#[doc = include_str!("../../contract-derive/src/examples/hook.md")]
struct HookMacro;

#[doc = include_str!("../../contract-derive/src/examples/import_interface.md")]
struct ImportInterfaceMacro;

#[doc = include_str!("../../contract-derive/src/examples/interface.md")]
struct InterfaceMacro;

#[doc = include_str!("../../contract-derive/src/examples/nonreentrant.md")]
struct NonreentrantMacro;

#[doc = include_str!("../../contract-derive/src/examples/storable.md")]
struct StorableMacro;

#[doc = include_str!("../../contract-derive/src/examples/storage.md")]
struct StorageMacro;
