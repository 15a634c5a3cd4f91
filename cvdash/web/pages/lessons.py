from dash import html


def layout(_rest: str) -> html.Main:
    return html.Main()


def has(rest: str) -> bool:
    return not rest
