"""Draws speed ratios as an SVG bar chart."""

from html import escape

ROW, LEFT, WIDTH = 20, 170, 520


def svg(title: str, ratios: dict[str, float]) -> str:
    """One bar for each ratio, best first, with a line at 1."""
    scale = WIDTH / max([2.0, *ratios.values()])
    height = ROW * (len(ratios) + 2)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 60}" height="{height}"'
        ' font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{LEFT}" y="16" font-weight="bold">{escape(title)}</text>',
    ]
    for row, (name, ratio) in enumerate(sorted(ratios.items(), key=lambda item: -item[1])):
        top, colour = ROW * row + 28, "#3a7ca5" if ratio >= 1 else "#c8553d"
        parts += [
            f'<text x="{LEFT - 6}" y="{top + 11}" text-anchor="end">{escape(name)}</text>',
            f'<rect x="{LEFT}" y="{top}" width="{ratio * scale:.1f}" height="14" fill="{colour}"/>',
            f'<text x="{LEFT + ratio * scale + 5:.1f}" y="{top + 11}">{ratio:.2f}</text>',
        ]
    one = LEFT + scale
    parts.append(f'<line x1="{one:.1f}" y1="24" x2="{one:.1f}" y2="{height - 8}" stroke="black"/></svg>\n')
    return "\n".join(parts)
