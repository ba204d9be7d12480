def leaky(rber, share=0.8):
    up, down = 2 * rber * (1 - share), 2 * rber * share
    return [[1 - up, up], [down, 1 - down]]


def plain(code, likelihoods):
    import nbsc

    return nbsc.decode(code, likelihoods).words
