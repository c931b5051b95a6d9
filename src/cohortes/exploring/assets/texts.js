Object.assign(TEXTS, {
  what_if: ["What if…", "¿Y si…?"],
  changed: ["What if", "Con cambios"],
  working: ["Projecting…", "Proyectando…"],
  unchanged: [
    "{0} has {1} residents on {day} {2} under {3}. Move a lever to change that.",
    "{0} tiene {1} residentes el {day} de {2} en el escenario {3}. Mueva un control para cambiarlo.",
  ],
  outcome: [
    "{0} has {1} residents on {day} {2}, against {3} under {4}",
    "{0} tiene {1} residentes el {day} de {2}, frente a {3} en el escenario {4}",
  ],
  because: [". The difference comes from {0}.", ". La diferencia se debe a {0}."],
  against: ["{0} on the scenario", "{0} sobre el escenario"],

  lever_total_fertility: ["Children per woman", "Hijos por mujer"],
  lever_life_expectancy: ["Years of life expectancy", "Años de esperanza de vida"],
  lever_net_migration: ["Net migration a year", "Saldo migratorio anual"],
  lever_homes_built: ["Homes built a year", "Viviendas nuevas al año"],
  no_change: ["No change", "Sin cambio"],
  by_year: ["by", "en"],
  year_of: ["{0}: year in which the change is reached", "{0}: año en que se alcanza el cambio"],
  guide: [
    "A lever adds to the scenario's own path. The change grows from none in the last observed year until its year, and then holds.",
    "Cada control se suma a la trayectoria del escenario. El cambio crece desde cero en el último año observado hasta su año, y después se mantiene.",
  ],
  homes_or_migration: [
    " Migration fills the homes, so only one of those two can be moved.",
    " La migración ocupa las viviendas, así que solo puede moverse uno de esos dos.",
  ],
  reset: ["Start again", "Empezar de nuevo"],

  causes: ["Why it differs from the scenario", "Por qué difiere del escenario"],
  causes_unit: [
    "Residents in {0}. The children of extra migrants count as migration",
    "Residentes en {0}. Los hijos de los migrantes añadidos cuentan como migración",
  ],
  cause_base: ["the base population", "la población de partida"],
  cause_fertility: ["fertility", "la fecundidad"],
  cause_mortality: ["mortality", "la mortalidad"],
  cause_external_migration: ["migration with abroad", "la migración exterior"],
  cause_internal_migration: ["moves between regions", "la migración interior"],
  bar_base: ["Base population", "Población de partida"],
  bar_fertility: ["Fertility", "Fecundidad"],
  bar_mortality: ["Mortality", "Mortalidad"],
  bar_external_migration: ["Migration with abroad", "Migración exterior"],
  bar_internal_migration: ["Moves between regions", "Migración interior"],

  reproduce: ["Keep this what-if", "Guarde estos cambios"],
  how: [
    "Put both files in the data set's folder. They have its scenarios and this one, which a build then repeats as {0}.",
    "Ponga los dos archivos en la carpeta de los datos. Contienen sus escenarios y este, que se calculará con el nombre {0}.",
  ],
  in_place_of: ["In place of {0}", "En lugar de {0}"],
  download_file: ["Download", "Descargar"],

  retry: ["Try again", "Reintentar"],
  trouble_not_projected: ["This scenario does not project this region. Choose another of either.", "Este escenario no proyecta este territorio. Elija otro escenario u otro territorio."],
  trouble_out_of_reach: [
    "These changes cannot be met in this region. Make them smaller, or start again.",
    "Estos cambios no pueden cumplirse en este territorio. Redúzcalos, o empiece de nuevo.",
  ],
  trouble_failed: [
    "This could not be projected. The terminal that runs cohortes explore says why.",
    "No se ha podido proyectar. El terminal donde se ejecuta cohortes explore indica la causa.",
  ],
  trouble_stopped: [
    "cohortes explore is no longer running. Start it again on the same port.",
    "cohortes explore ya no está en marcha. Inícielo de nuevo en el mismo puerto.",
  ],
});

// The built-in scenarios that suit any data set. Other descriptions are shown as they were written.
const SPANISH_DESCRIPTIONS = new Map([
  ["constant", "Se mantienen las tasas y las llegadas medias recientes."],
  ["no_migration", "La fecundidad y la mortalidad recientes, sin que nadie llegue, se vaya ni se traslade."],
  ["trend", "Una previsión basada solo en los datos, con intervalos."],
]);
