"""Makes an object file callable."""

from satcore.jit import elf

_loaded: list[object] = []


def load_object(code: bytes, symbols: list[str]) -> list[int]:
    """Load the code for the rest of the process, and give the addresses of the symbols."""
    owner: object
    try:
        owner, addresses = elf.link(code, symbols)
    except elf.Unsupported:
        owner, addresses = link_with_llvm(code, symbols)
    _loaded.append(owner)
    return addresses


def link_with_llvm(code: bytes, symbols: list[str]) -> tuple[object, list[int]]:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine()
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return engine, [engine.get_function_address(symbol) for symbol in symbols]
