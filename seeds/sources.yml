# What `cohortes fetch` downloads. An optional table that cannot be had or read is left out.
# `replaces` names the statistic that a table succeeds `since` a year. `only` chooses codes.
# Each source has a mapping in mappings/, and `set` gives a table's own lines, as --set does.
spain:
  address: https://www.ine.es/
  path: jaxiT3/files/t/es/csv_bdsc/{id}.csv?nocab=1
  credit: Instituto Nacional de Estadística
  country: ES
  tables:
    - {id: "56945", table: population}
    - {id: "56948", table: population, optional: true}
    - {id: "6506", table: births}
    - {id: "6508", table: births, optional: true}
    - {id: "31949", table: births, optional: true}
    - {id: "29295", table: births, optional: true, set: {unit: per 1000}}
    - {id: "6545", table: deaths}
    - {id: "6547", table: deaths, optional: true}
    - {id: "24322", table: immigration, optional: true}
    - {id: "69692", table: immigration, optional: true, replaces: "24322", since: 2021}
    - {id: "24326", table: emigration, optional: true}
    - {id: "69707", table: emigration, optional: true, replaces: "24326", since: 2021}
    - {id: "24379", table: moves, optional: true}
eurostat:
  address: https://ec.europa.eu/eurostat/api/dissemination/
  path: sdmx/2.1/data/{id}?format=TSV&compressed=true
  codes: sdmx/2.1/contentconstraint/ESTAT/{id}
  credit: Eurostat
  # Where its code for a country is not that of ISO 3166.
  country_codes: {GR: EL, GB: UK}
  # A table that is too large is asked for by periods, from this year on.
  first_year: 1960
  tables:
    - {id: demo_r_pjangrp3, table: population}
    - {id: demo_pjan, table: population, optional: true}
    - {id: migr_pop3ctb, table: population, optional: true, only: {c_birth: [TOTAL, NAT, FOR, UNK]}}
    - {id: demo_frate, table: births, set: {unit: rate}}
    - {id: demo_r_fagec3, table: births, optional: true}
    - {id: demo_r_magec3, table: deaths}
    - {id: demo_magec, table: deaths, optional: true}
    - {id: demo_r_gind3, table: net_migration, optional: true, only: {indic_de: [CNMIGRAT]}}
    - {id: migr_imm8, table: immigration, optional: true}
    - {id: migr_emi2, table: emigration, optional: true}
