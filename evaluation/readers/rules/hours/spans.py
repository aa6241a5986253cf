"""Spans of time, in seconds."""

DAY = 86400
WEEK = 7 * DAY

Span = tuple[int, int]  # its start and its end


def without(spans: list[Span], holes: list[Span]) -> list[Span]:
    """Return the time that is in some span and in no hole, as spans that do not touch.

    >>> without([(0, 4), (4, 9), (2, 5)], [(6, 7)])
    [(0, 6), (7, 9)]
    """
    changes = [(time, step, 0) for span in spans for time, step in zip(span, (1, -1), strict=True)]
    changes += [(time, 0, step) for hole in holes for time, step in zip(hole, (1, -1), strict=True)]
    edges: list[int] = []
    open_spans = open_holes = 0
    for time, span_step, hole_step in sorted(changes):
        open_spans += span_step
        open_holes += hole_step
        was_inside = len(edges) % 2 == 1
        if (open_spans > 0 and open_holes == 0) == was_inside:
            continue
        if edges[-1:] == [time]:
            edges.pop()
        else:
            edges.append(time)
    return list(zip(edges[::2], edges[1::2], strict=True))


def shifted(spans: list[Span], seconds: int) -> list[Span]:
    """Return the same spans, so many seconds later."""
    return [(start + seconds, end + seconds) for start, end in spans]
