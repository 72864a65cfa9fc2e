import pytest


@pytest.fixture(scope="session")
def study():
    """A study of a simple span that never cracks, with `y` as any formula of its variables."""

    def build(y="spans[1].max_deflection", **changes):
        section = {"width": 300, "depth": 500, "bottom": {"area": 1200, "effective_cover": 50}}
        structure = {
            "kind": "beam",
            "concrete": {"Ec": 30000, "ft": 300},
            "sections": {"s": section},
        }
        return {
            "recipe": "structure",
            "design": {"method": "sobol", "points": 256},
            "grid": {"L": {"min": 4, "max": 8}, "q": {"min": 10, "max": 30}},
            "quantities": {"y": y},
            "structure": structure | {"spans": [{"length": "=L", "udl": "=q", "section": "s"}]},
            "network": {"hidden": 2, "restarts": 1, "epochs": 20},
        } | changes

    return build
