Object.assign(TEXTS, {
  what_if: ["What if…", "¿Y si…?"],
  changed: ["What if", "Con los cambios"],
  working: ["Projecting…", "Proyectando…"],
  outcome: ["{0} residents in {1}, against {2} under {3}.", "{0} residentes en {1}, frente a {2} en {3}."],
  no_outcome: ["This scenario does not project this region that far.", "Este escenario no proyecta este territorio hasta ese año."],
  no_answer: ["cohortes explore is no longer running.", "cohortes explore ya no está en marcha."],
  lever_total_fertility: ["Children per woman by {0}", "Hijos por mujer en {0}"],
  lever_life_expectancy: ["Life expectancy by {0}", "Esperanza de vida en {0}"],
  lever_net_migration: ["Net migration a year by {0}", "Saldo migratorio anual en {0}"],
  lever_homes_built: ["Homes built each year", "Viviendas construidas al año"],
  reset: ["Start again", "Empezar de nuevo"],
  reproduce: ["Add these rows to the data set, and a build gives the same", "Añada estas filas a los datos y obtendrá lo mismo"],
});
