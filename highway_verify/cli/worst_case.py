def worst_case() -> None:
    raise NotImplementedError
