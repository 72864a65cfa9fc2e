"""Networks as data: their files, prediction for a structure, and export as closed forms."""

from models.export.forms import export_network
from models.network import Network, RangeWarning
from models.network_file import load_network, save_network
from models.prediction.entry import predict

__all__ = ["Network", "RangeWarning", "export_network", "load_network", "predict", "save_network"]
