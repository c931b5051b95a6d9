// Notes and warnings are stored in English. Each of their phrases, in Spanish; {} is kept as it is.
const PHRASES = [
  ["The data is synthetic: it describes no real population", "Los datos son sintéticos: no describen ninguna población real"],
  ["moves across the border of {} count as external migration", "los movimientos que cruzan el límite de {} cuentan como migración exterior"],
  ["no regional stock: the nation alone is projected", "no hay población regional: solo se proyecta el total"],
  ["dataset.yml gives no origin: read as birthplace", "dataset.yml no indica el origen: se lee como lugar de nacimiento"],
  [" was left out: ", " se ha omitido: "],
  ["is not the name of a table and was not read", "no es el nombre de una tabla y no se ha leído"],
  ["Give it a table's name, or move it out of the data set", "Dele el nombre de una tabla, o sáquelo del conjunto de datos"],
  ["is added up over its column {}, which is not used", "se suma sobre su columna {}, que no se usa"],
  ["is added up over its column origin, which the population lacks", "se suma sobre su columna de origen, que falta en la población"],
  ["is not used: no scenario has the method {}, which reads it", "no se usa: ningún escenario tiene el método {}, que la lee"],
  ["is not used for {}: no population is counted after those flows", "no se usa para {}: no hay población contada tras esos flujos"],
  ["the projection rests on {}, the last year of {}. Add later years if there are any", "la proyección se apoya en {}, el último año de {}. Añada años posteriores si los hay"],
  ["the {} people aged {} change by {} in a year, deaths apart. So much migration is unlikely: check the ages of the population in this year and the next", "las {} personas de {} años cambian en {} en un año, sin contar defunciones. Tanta migración es improbable: revise las edades de la población de este año y del siguiente"],
  ["is not weighted to the residents, and is scaled to them", "no está elevado a los residentes, y se escala a ellos"],
  ["the persons of {} in {} are {} of the residents of their ages, and the households follow them. Check its weights", "las personas de {} en {} son el {} de los residentes de su edad, y los hogares las siguen. Revise sus pesos"],
  ["counts a part of the people, and is left out where no file has the rest or a total", "cuenta una parte de la población, y se omite donde ningún archivo tiene el resto o un total"],
  ["has rates by origin, and the population has no origin", "tiene tasas por origen, y la población no lo tiene"],
  ["has moves within one region, which change nothing", "tiene movimientos dentro de un territorio, que no cambian nada"],
  ["they need a population by nationality", "requieren una población por nacionalidad"],
  ["a step in {} is kept out of migration", "un salto en {} se excluye de la migración"],
  ["no count: the nearest year's rates are kept", "sin recuento: se mantienen las tasas del año más próximo"],
  ["no count or rate: none are assumed", "sin recuento ni tasa: se supone que no hay"],
  ["no count: the rates and destinations of {} are kept", "sin recuento: se mantienen las tasas y los destinos de {}"],
  ["no count or rate: moves between regions are part of external migration", "sin recuento ni tasa: la migración interior se incluye en la exterior"],
  ["estimated from other years or regions", "se estima con otros años o territorios"],
  ["too many regions to pair: moves go through the {} that hold them", "demasiados territorios para emparejarlos: los movimientos pasan por los {} que los contienen"],
  ["no file has pairs of regions: destinations follow size and arrivals", "ningún archivo tiene pares de territorios: los destinos siguen el tamaño y las llegadas"],
  ["too many regions to pair: one that no file names has a few destinations only", "demasiados territorios para emparejarlos: el que no figura en ningún archivo tiene solo unos pocos destinos"],
  ["lacks the year, and lends its shape from", "no tiene ese año, y toma su forma de"],
  ["no count is by single age: groups are split by a spline and by the shapes", "no hay recuento por edad simple: los grupos se reparten con un spline y con las formas"],
  ["no count is by {}: the split follows", "no hay recuento por {}: el reparto sigue"],
  ["no count names", "ningún recuento incluye"],
  ["no file has ages: they follow a standard schedule", "ningún archivo tiene edades: siguen un calendario estándar"],
  ["age groups are split by exposure and a standard schedule", "los grupos de edad se reparten según la exposición y un calendario estándar"],
  ["no file is by {}: the split starts from equal rates", "ningún archivo distingue por {}: el reparto parte de tasas iguales"],
  ["the population goes from {} in {} to {} a year later", "la población pasa de {} en {} a {} un año después"],
  ["deaths are {} times those of a population that lives to about 83", "las defunciones son {} veces las de una población que vive unos 83 años"],
  ["which hardly any population has had", "algo que apenas se ha dado en ninguna población"],
  ["and moves are {} of the population in one year", "y los movimientos interiores son el {} de la población en un año"],
  ["the flows leave a change of {} people unexplained, {} of the population", "los flujos dejan sin explicar un cambio de {} personas, el {} de la población"],
  ["births imply {} children per woman", "los nacimientos implican {} hijos por mujer"],
  ["boys are born per girl", "niños nacen por cada niña"],
  ["takes its shape from {}, {} years away, in", "toma su forma de {}, a {} años de distancia, en"],
  ["the detail that its counts lack is carried on from the year before, along cohorts", "el detalle que falta en los recuentos se arrastra del año anterior, por cohortes"],
  ["carried along cohorts from the nearest year", "se arrastra por cohortes desde el año más próximo"],
  ["is counted from this year, and is a residual before it. If the other flow changed its source too, declare it in", "se cuenta desde este año, y antes es un residuo. Si el otro flujo también cambió de fuente, declárelo en"],
  [" follows {} after years with no count, so any step between the two is read as migration. If they are on different bases, declare it in", " sigue a {} tras años sin recuento, y cualquier salto entre ambos se lee como migración. Si sus bases difieren, declárelo en"],
  ["in the whole data set, immigration changes by {} and emigration by {}, as a new statistic would. Windows of migration start here", "en todo el conjunto de datos, la inmigración cambia un {} y la emigración un {}, como con una estadística nueva. Las ventanas de migración empiezan aquí"],
  ["a suspected break in the population, of", "posible ruptura en la población, de un"],
  ["a suspected break in the population", "posible ruptura en la población"],
  ["% in all", "% en total"],
  ["a suspected break", "posible ruptura"],
  ["It is kept out of migration", "Se excluye de la migración"],
  ["to confirm it, declare it in", "para confirmarla, declárela en"],
  ["it falls to zero from {}, and stays so", "cae a cero desde {}, y así sigue"],
  ["it gains {} more than in an ordinary year", "gana {} más que en un año normal"],
  ["it loses {} more than in an ordinary year", "pierde {} más que en un año normal"],
  [", while {} gains about as many", ", mientras {} gana una cifra parecida"],
  [", while {} loses about as many", ", mientras {} pierde una cifra parecida"],
  ["it appears, with", "aparece, con"],
  [", where {} follows ", ", donde {} sigue a "],
  ["no count: rebuilt from {}, so migration without data is taken as zero", "sin recuento: se reconstruye desde {}, y la migración sin datos se toma como nula"],
  ["no count: it follows the flows between the nearest two", "sin recuento: sigue los flujos entre los dos más próximos"],
  ["no count: interpolated along cohorts between the nearest two", "sin recuento: se interpola por cohortes entre los dos más próximos"],
  [" of {} register deletions count as departures, with {} more for deletions still to come", " de {} bajas del registro cuentan como salidas, con {} más por las bajas pendientes"],
  ["no data on either flow: the net residual is split into arrivals and departures", "sin datos de ningún flujo: el saldo residual se divide en entradas y salidas"],
  ["shifted, within its counts, until stocks and flows agree", "se ajusta, dentro de sus recuentos, hasta que cuadran poblaciones y flujos"],
  ["no count: net migration is split into arrivals and departures", "sin recuento: el saldo migratorio se divide en entradas y salidas"],
  ["no count: it is the residual of the accounts", "sin recuento: es el residuo de las cuentas"],
  ["exit rates of some cohorts added to more than can leave, and were capped", "las tasas de salida de algunas cohortes superaban lo posible, y se han limitado"],
  ["disagrees with other counts in {} years, by {} of a year at most", "discrepa de otros recuentos en {} años, como mucho en un {} de un año"],
  ["rows of life_tables have no rate of their own, and take a standard one", "filas de life_tables no tienen tasa propia, y toman una estándar"],
  ["From {} has no women at some fertile ages. The stated fertility holds of the assumed rates; the published rates are 0 at those ages", "Desde {} no tiene mujeres en algunas edades fértiles. La fecundidad fijada se cumple en las tasas supuestas; las publicadas son 0 en esas edades"],
  ["under {}, it grows from {} people to", "en {}, crece de {} personas a"],
  ["under {}, it empties, from {} people to", "en {}, se vacía, de {} personas a"],
  ["under {}, it has a life expectancy of", "en {}, tiene una esperanza de vida de"],
  ["under {}, it has ", "en {}, tiene "],
  ["children per woman", "hijos por mujer"],
  ["outside human experience", "fuera de toda experiencia humana"],
  ["a jump across the base year: {} projects {} of {}, where recent years had {} to ", "un salto en el año base: {} proyecta {} de {}, cuando los últimos años tuvieron de {} a "],
  ["no logistic curve fits {} life expectancy: it runs in a straight line", "ninguna curva logística se ajusta a la esperanza de vida ({}): sigue una recta"],
  ["no model life table: the age pattern moves towards a generic decline of its own rates", "sin tabla de vida modelo: el patrón por edad tiende a un descenso genérico de sus tasas"],
  ["deaths have no birth year: each cohort's are split between ages by the life table", "las defunciones no tienen año de nacimiento: las de cada cohorte se reparten entre edades con la tabla de vida"],
  ["regressions have too few years or are explosive: those indices are held", "regresiones tienen pocos años o son explosivas: esos índices se mantienen"],
  ["the latest survey has no education: rates are held", "la última encuesta no tiene nivel de estudios: las tasas se mantienen"],
  ["there is no world_zones table: arrivals are held", "no hay tabla world_zones: las entradas se mantienen"],
  ["arrivals have no zones: each zone sends in proportion to its size", "las entradas no tienen zonas: cada una aporta según su tamaño"],
  ["the population has no origin: all emigration is the return of earlier arrivals", "la población no tiene origen: toda la emigración es retorno de entradas anteriores"],
  ["births have no order before the base year: all are fitted together", "los nacimientos no tienen orden antes del año base: se ajustan juntos"],
  ["follows the supplied projection {}. Its flows are those of the scenario's methods, with the difference counted as immigration and emigration", "sigue la proyección {}. Sus flujos son los de los métodos del escenario, y la diferencia cuenta como inmigración y emigración"],
  [" of {} cells of the {} survey are a sample, and lean on wider ones by their error", " de {} celdas de la encuesta de {} son una muestra, y se apoyan en otras más amplias según su error"],
  ["there is no headship table: counted households take a standard shape by age", "no hay tabla headship: los hogares contados toman una forma estándar por edad"],
  ["foreigners have one set of rates for all regions", "los extranjeros tienen las mismas tasas en todos los territorios"],
  ["the latest survey is that of", "la última encuesta es la de"],
  ["the build has no population for the survey's areas and year: none is rescaled", "no hay población para las zonas y el año de la encuesta: ninguna se reescala"],
  ["regions were not surveyed, and take pooled rates", "territorios no se encuestaron, y toman tasas conjuntas"],
  ["there is no headship table up to the base year, so there are no households", "no hay tabla headship hasta el año base, así que no hay hogares"],
  ["there is no household_sizes table up to the base year: no sizes", "no hay tabla household_sizes hasta el año base: no hay tamaños"],
  [", and rates are held", ", y las tasas se mantienen"],
  ["the ages of", "las edades de"],
  ["the regions of", "el reparto territorial de"],
  ["the origins of", "el origen de"],
  ["Likewise", "También"],
  ["Also under", "También en"],
  [" and {} more", " y {} más"],
].map(([english, spanish]) => [
  new RegExp(english.replace(/[.*+?^$()|[\]\\]/g, "\\$&").replaceAll("{}", "(.+?)"), "g"), spanish,
]);
// Whole words only: a file's name keeps its own.
const WORDS = {
  and: "y", or: "o", in: "en", sex: "sexo", age: "edad", origin: "origen", region: "territorio", regions: "territorios",
  female: "mujeres", male: "hombres", population: "población", births: "nacimientos", deaths: "defunciones",
  immigration: "inmigración", emigration: "emigración", moves: "migración interior", headship: "hogares",
  fertility: "fecundidad", mortality: "mortalidad", households: "hogares", naturalisations: "nacionalizaciones", inputs: "datos", projection: "proyección",
};

function translated(note) {
  if (state.lang !== "es") return note;
  const filled = (spanish) => (_, ...kept) => spanish.replaceAll("{}", () => kept.shift());
  return PHRASES.reduce((said, [pattern, spanish]) => said.replace(pattern, filled(spanish)), note)
    .replace(/(?<=^|[ (])[a-z]+(?=$|[ ,:)])/g, (word) => (Object.hasOwn(WORDS, word) ? WORDS[word] : word))
    .replace(/(?<=\d)[.,](?=\d)/g, (mark) => (mark === "." ? "," : "."));
}

function showWarnings(list) {
  const line = (code) => (code ? [code, ...line(release.regions.get(code).parent)] : []);
  const labels = line(state.region).map((code) => (nameOf(code) === code ? code : `(${code})`));
  for (const item of list.children) {
    const message = (item.dataset.english ??= item.textContent);
    item.textContent = translated(message);
    // A list that is cut short may hold this region too.
    const mayConcern = labels.length === 1 || / more\.( |$)/.test(message) || labels.some((label) => message.includes(label));
    item.classList.toggle("elsewhere", !mayConcern);
  }
}
