{{ loaded('household_sizes') }}
