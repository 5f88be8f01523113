# A made-up oxide of high index, in the form of a refractiveindex.info record: n² = 1 + 4.2 λ²/(λ² − 0.19²), λ in µm.
DATA:
  - type: formula 1
    wavelength_range: 0.4 1.0
    coefficients: 0 4.2 0.19
