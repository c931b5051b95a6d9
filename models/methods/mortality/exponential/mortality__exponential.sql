{{ with_brass_regions(ref('exponential_nation'), ref('constant_brass_lines')) }}
