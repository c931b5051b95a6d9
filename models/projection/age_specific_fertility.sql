{{ fertility_rates_of(ref('cohortes', 'counts')) }}
