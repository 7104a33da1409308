"""How a `Fit` shows itself in a notebook."""

from html import escape

from algorithms.result.record import Record

_ROWS_SHOWN = 8


def html_summary(f: Record) -> str:
    count = f"{f.n_segments:,} {escape(f.kind)} segment{'' if f.n_segments == 1 else 's'}"
    asked = "" if f.delta is None else f" for δ = {f.delta:.6g}"
    status = "proved optimal" if f.optimal else "not proved optimal"
    if not f.optimal and f.lower_bound:
        status += f" (the best possible is at least {f.lower_bound:.6g})"
    headline = f"<p><b>{count}</b>{asked} · worst error <b>{f.error:.6g}</b> · {status}</p>"
    return headline + _segment_table(f)


def _segment_table(f: Record) -> str:
    slope = "slope" if f.axis.time_unit is None else f"slope (per {escape(f.axis.time_unit)})"
    x_starts = f.axis.positions(f.x_starts[:_ROWS_SHOWN])
    rows = [f"<th>first sample</th><th>from x</th><th>y there</th><th>{slope}</th>"]
    for start, x, y, gradient in zip(f.starts, x_starts, f.y_starts, f.slopes, strict=False):
        cells = start, f"{x:.12g}" if isinstance(x, float) else x, f"{y:.6g}", f"{gradient:.6g}"
        rows.append("".join(f"<td>{cell}</td>" for cell in cells))
    if f.n_segments > _ROWS_SHOWN:
        rows.append(f'<td colspan="4">and {f.n_segments - _ROWS_SHOWN:,} more segments</td>')
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
