"""The units of files and of printed results, in those of the API: N and mm."""

M, KN, KNM = 1e3, 1e3, 1e6  # a kN/m is a N/mm
