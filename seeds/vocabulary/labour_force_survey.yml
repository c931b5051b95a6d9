# INE's Encuesta de Población Activa. Positions are those of its record layout of 2005-2016.
country: ES
width: 176
implied_decimals: 2
# Quarters are numbered on from this one, the first of its year.
first_quarter: {number: 130, year: 2005}
fields:
  quarter: {names: [CICLO], at: [1, 3]}
  region: {names: [PROV], at: [6, 7]}
  dwelling: {names: [NVIVI], at: [8, 12]}
  age: {names: [EDAD5, EDAD1], at: [16, 17]}
  relation: {names: [RELPP1], at: [18, 18]}
  sex: {names: [SEXO1], at: [19, 19]}
  birthplace: {names: [PRONA1], at: [28, 29]}
  nationality: {names: [NAC1], at: [33, 33]}
  education: {names: [NFORMA], at: [39, 40]}
  weight: {names: [FACTOREL], at: [170, 176]}
first_ages: [0, 5, 10, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65]
adult_age: 16
head: "1"
sex: {"1": male, "6": female}
nationality: {"1": native, "2": native, "3": foreign}
education:
  {AN: primary, P1: primary, P2: primary, S1: secondary, SG: secondary, SP: secondary, SU: tertiary}
