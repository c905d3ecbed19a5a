"""Sets JAX up for long runs of small arrays. Import it before anything is computed."""

import os
from contextlib import suppress
from pathlib import Path

import jax

# Both are read when JAX first computes. Threads within one gradient cost more than they save, and the
# monthly loop runs fastest as a single kernel.
os.environ.setdefault("PJRT_NPROC", "1")
os.environ.setdefault("XLA_FLAGS", "--xla_backend_extra_options=xla_cpu_small_while_loop_byte_threshold=1000000")
jax.config.update("jax_enable_x64", True)  # type: ignore[no-untyped-call]
# A device runs one thing at a time, so each chain needs its own. Once JAX has started, chains take turns.
with suppress(RuntimeError):
    jax.config.update("jax_num_cpu_devices", min(os.cpu_count() or 1, 4))  # type: ignore[no-untyped-call]


def keep_compiled_in(folder: Path, most_files: int = 60) -> None:
    """Keeps the newest compiled code between runs, if the folder can be written."""
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        for old in sorted(folder.iterdir(), key=lambda path: -path.stat().st_mtime)[most_files:]:
            old.unlink()
        jax.config.update("jax_compilation_cache_dir", str(folder))  # type: ignore[no-untyped-call]
