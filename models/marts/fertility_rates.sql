{{ fertility_rates_of(ref('counts')) }}
