"""The worst error of a formula on new rows of its study, and a fit that limits that error."""
