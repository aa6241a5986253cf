from flowshop.evaluation.compiler import decorators as compiler


def test_a_shared_kernel_is_the_same_whoever_calls_it_first(monkeypatch, tmp_path):
    """As its caller's `alwaysinline`, it would get no constant arguments, and its loops would be slower."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    callee = compiler.shared(lambda number: min(number, 7, 5) + int(max(number, 2.5)))
    between = compiler.inline(lambda number: callee(number))

    @compiler.kernel
    def caller(number):
        return between(number)

    assert (caller(1), caller(9)) == (3, 14)
    assert "alwaysinline" not in callee.inspect_llvm(callee.signatures[0])
