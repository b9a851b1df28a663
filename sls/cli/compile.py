"""`flipscope compile`"""

from sls.cli.progress import progress_bar
from sls.cli.signals import exit_on_interrupt
from sls.engine.jit.cache import cache_home, is_writable
from sls.engine.jit.compiler import is_cache_full
from sls.model.errors import InputError


def compile_() -> None:
    """Compile every algorithm now, so that no later run waits for it."""
    from sls import precompile

    refusal = InputError(
        f"{cache_home()}: compiled code cannot be saved there. "
        "Set FLIPSCOPE_CACHE to a folder that can be written and has room."
    )
    if not is_cache_full() and not is_writable():
        raise refusal
    with exit_on_interrupt("Interrupted. What is compiled is kept."), progress_bar() as bar:
        precompile.start_in_background()  # on another core, from the other end of the tasks
        tasks = precompile.tasks()
        row = bar.add_task("", total=len(tasks))
        for label, task in reversed(tasks.items()):
            bar.update(row, description=label)
            task()
            bar.advance(row)
    if not is_cache_full():
        raise refusal
    print(f"Everything is compiled, in {cache_home()}.")
