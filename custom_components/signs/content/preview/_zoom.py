"""Small signs are drawn larger, since a browser blurs what it enlarges."""


def zoom_for(size: tuple[int, int], least_side: int) -> int:
    """Return the smallest whole factor that brings the longer side to that many pixels."""
    return max(1, -(-least_side // max(size)))
